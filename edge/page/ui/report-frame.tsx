function fitToContent({ target }: Event): void {
  const frame = target as HTMLIFrameElement;
  const root = frame.contentDocument!.documentElement;
  new ResizeObserver(() => (frame.style.height = `${root.offsetHeight}px`)).observe(root);
}

/** A report at its full height, in a frame that runs no script. */
export const ReportFrame = ({ html }: { html: string }) => (
  <iframe class="report" title="Report" sandbox="allow-same-origin" srcdoc={html} onLoad={fitToContent} />
);
