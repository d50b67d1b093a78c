import { expect, test } from 'vitest';
import { inHotelWords } from './hotel-words.js';

test('a hotel reads of rooms and nights, but its own names and the options stay', () => {
  expect(inHotelWords('Departures of "Seat Bay" fill their seats; give `seats`, or a denied boarding.')).toBe(
    'Nights of "Seat Bay" fill their rooms; give `seats`, or a walked guest.',
  );
  expect(inHotelWords('fareloop in Seattle')).toBe('fareloop in Seattle');
});
