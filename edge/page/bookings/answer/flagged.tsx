import type { DepartureForecast } from '../../../../engine/analysis/forecast/answer.js';
import { Button } from '../../ui/layout.js';
import { useFirst } from '../../ui/show-more.js';
import { useWording } from '../words.js';

export const needsALook = ({ attention }: DepartureForecast): boolean => attention >= 1;

export function Flagged({
  departures,
  onPoint,
}: {
  departures: DepartureForecast[];
  onPoint(departure: string): void;
}) {
  const say = useWording();
  const flagged = departures.filter(needsALook).sort((a, b) => b.attention - a.attention);
  const [shown, more] = useFirst(flagged, 6, say('departure'));
  return (
    <div class="flagged">
      <h3>Look at these first</h3>
      {flagged.length === 0 && <p>{say('No departure stands out from its usual curve.')}</p>}
      <ul>
        {shown.map(({ departure, onHand, reason }) => (
          <li>
            <Button kind="link" onClick={() => onPoint(departure)}>
              {departure}
            </Button>
            , with {onHand} on hand: {say(reason ?? '')}
          </li>
        ))}
      </ul>
      {more}
    </div>
  );
}
