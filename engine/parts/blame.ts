import { z } from 'zod';
import { InputError } from '../support/input-error.js';

/** What is wrong with the user's part of this name. */
export const faultOf = (name: string, message: string): InputError =>
  new InputError([{ field: name, message }]);

/** For what a user's code threw in a `step`: the message, and the place in their code. */
export function failureOf(name: string, step: string, error: unknown): InputError {
  const place = error instanceof Error && /^\s+(at .*)$/m.exec(error.stack ?? '')?.[1];
  const message = error instanceof Error ? error.message : String(error);
  return faultOf(name, `${step} failed: ${message}${place ? ` (${place})` : ''}`);
}

/** A user's function, with what it throws laid at their door. */
export const blaming =
  <Words extends unknown[], Result>(name: string, step: string, work: (...words: Words) => Result) =>
  (...words: Words): Result => {
    try {
      return work(...words);
    } catch (error) {
      throw error instanceof InputError ? error : failureOf(name, step, error);
    }
  };

export const functionSchema = (returning: string) =>
  z.custom((value) => typeof value === 'function', `must be a function that returns ${returning}`);
