import { type Child, ErrorBoundary, useState } from 'hono/jsx/dom';
import { BookingsScreen } from './bookings/screen.js';
import { Home } from './home.js';
import { RunListScreen } from './run/list-screen.js';
import { RunScreen } from './run/run-screen.js';
import { TokenDialog } from './server/token.js';
import { StudyScreen } from './study/screen.js';
import { useTask } from './ui/hooks.js';
import { Failure } from './ui/loaded.js';

const SECTIONS = { '#/bookings': 'Bookings', '#/study': 'New study', '#/runs': 'Runs' };

interface Route {
  pattern: RegExp;
  /** The link in the navigation that stands for it. */
  section?: keyof typeof SECTIONS;
  show(id: string): Child;
}

/** The first that matches is shown. */
const ROUTES: Route[] = [
  { pattern: /^#\/runs\/([\w-]+)$/, section: '#/runs', show: (id) => <RunScreen id={id} /> },
  { pattern: /^#\/runs$/, section: '#/runs', show: () => <RunListScreen /> },
  { pattern: /^#\/(?:bookings|estimate)$/, section: '#/bookings', show: () => <BookingsScreen /> },
  { pattern: /^#\/new\/([\w-]+)$/, section: '#/study', show: (id) => <StudyScreen runId={id} /> },
  { pattern: /^#\/study$/, section: '#/study', show: () => <StudyScreen /> },
  { pattern: /^/, show: () => <Home /> },
];

function Header({ section }: Pick<Route, 'section'>) {
  return (
    <header>
      <a class="brand" href="#/">
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M20 14a8.3 8.3 0 1 1-1.5-7.2M19.5 2.5v5h-5" />
        </svg>
        fareloop
      </a>
      <nav aria-label="Main">
        {Object.entries(SECTIONS).map(([href, name]) => (
          <a href={href} aria-current={href === section && 'page'}>
            {name}
          </a>
        ))}
      </nav>
    </header>
  );
}

export function App() {
  const [hash, setHash] = useState(location.hash);
  useTask((signal) => {
    function navigate(): void {
      setHash(location.hash);
      scrollTo(0, 0);
    }
    addEventListener('hashchange', navigate, { signal });
  }, []);
  const { pattern, section, show } = ROUTES.find((route) => route.pattern.test(hash))!;
  return (
    <div class="frame">
      <Header section={section} />
      <main key={hash}>
        <ErrorBoundary fallbackRender={(error) => <Failure error={error} retry={() => location.reload()} />}>
          {show(pattern.exec(hash)![1])}
        </ErrorBoundary>
      </main>
      <footer>
        Everything here can also be done over HTTP: see the <a href="openapi.json">OpenAPI description</a>.
      </footer>
      <TokenDialog />
    </div>
  );
}
