import { render } from 'hono/jsx/dom';
import { App } from './app.js';

render(<App />, document.body);
