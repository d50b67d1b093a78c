import { expect, test } from 'vitest';
import { COLOURS, DARK } from './colours.js';

/** WCAG 2's relative luminance and contrast ratio. */
function luminance(hex: string) {
  const [red, green, blue] = [1, 3, 5]
    .map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
const contrast = (name: string) => (luminance(DARK[name]) + 0.05) / (luminance(DARK.paper) + 0.05);

test('on a dark screen, text and marks have the contrast that WCAG asks for', () => {
  expect(['ink', 'muted'].filter((name) => contrast(name) < 4.5)).toEqual([]);
  expect(Object.keys(COLOURS).filter((name) => contrast(name) < 3)).toEqual([]);
});
