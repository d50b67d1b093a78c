import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { InputError, type InputIssue } from '../engine/support/input-error.js';

const TITLES: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  409: 'Conflict',
  413: 'Content Too Large',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  499: 'Client Closed Request',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

const HEADERS: Record<number, Record<string, string>> = {
  401: { 'WWW-Authenticate': 'Bearer' },
  429: { 'Retry-After': '30' },
  503: { 'Retry-After': '30' },
};

const MOST_ERRORS = 50;

export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  errors: z
    .array(z.object({ field: z.string(), message: z.string(), option: z.string().optional() }))
    .optional()
    .describe(
      'Each wrong field, by a path such as markets[0].capacity, and the option that would settle it.',
    ),
});

/** RFC 9457 */
export type ProblemDetails = z.infer<typeof problemSchema>;

/** An answer other than success, with a message that is meant for the client. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly issues?: readonly InputIssue[],
  ) {
    super(detail);
  }

  get details(): ProblemDetails {
    const { status, message: detail, issues } = this;
    const errors = issues?.slice(0, MOST_ERRORS);
    return { type: 'about:blank', title: TITLES[status] ?? 'Error', status, detail, errors };
  }

  toResponse(): Response {
    const headers = { 'Content-Type': 'application/problem+json', ...HEADERS[this.status] };
    return new Response(JSON.stringify(this.details), { status: this.status, headers });
  }
}

/** Null for an error that is the server's own. */
export function asProblem(error: unknown): Problem | null {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return new Problem(422, error.message, error.issues);
  if (error instanceof HTTPException) return new Problem(error.status, error.message);
  return null;
}
