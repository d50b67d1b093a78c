import { count } from '../../ui/format.js';
import { Folded } from '../../ui/layout.js';
import { inPageWords, useWording } from '../words.js';

interface Props {
  messages?: readonly string[];
}

function Items({ messages = [] }: Props) {
  const say = useWording();
  return (
    <ul>
      {messages.map((message) => (
        <li>{inPageWords(message, say)}</li>
      ))}
    </ul>
  );
}

/** What may make the answer wrong. */
export const Warnings = ({ messages = [] }: Props) => (
  <div class="warnings" role="group" aria-label="Warnings" hidden={messages.length === 0}>
    <Items messages={messages} />
  </div>
);

/** What was assumed or left out, folded away. */
export const Notices = ({ messages = [] }: Props) => (
  <div class="notices" hidden={messages.length === 0}>
    <Folded summary={count(messages.length, 'notice')}>
      <Items messages={messages} />
    </Folded>
  </div>
);
