import { chromium } from 'playwright-core';
import { findProgram } from './programs.js';

export const chromiumPath = findProgram('chromium', 'chromium-browser', 'google-chrome');

export const launchBrowser = () =>
  chromium.launch({
    executablePath: chromiumPath!,
    // No name but loopback's resolves, so the browser cannot reach out.
    args: ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'],
  });
