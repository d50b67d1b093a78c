import { h } from './dom.js';

/** A report at its full height, in a frame that runs no script. */
export function sandboxedFrame(title: string, srcdoc: string): HTMLElement {
  const frame = h('iframe', { title, sandbox: 'allow-same-origin', srcdoc });
  frame.addEventListener('load', () => {
    const root = frame.contentDocument!.documentElement;
    new ResizeObserver(() => (frame.style.height = `${root.offsetHeight}px`)).observe(root);
  });
  return frame;
}
