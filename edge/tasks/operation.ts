import { isTopaloglu } from '../../engine/files/topaloglu.js';
import type { Market } from '../../engine/model/market-fields.js';
import { parseMarket } from '../../engine/model/market.js';
import { InputError } from '../../engine/support/input-error.js';
import {
  optionName,
  type OptionSpelling,
  respell,
  respellingNotices,
} from '../../engine/support/option-name.js';
import { unknownName } from '../../engine/support/parse.js';
import { BUILT_IN_MARKETS, isBuiltInMarket, resolveMarket } from '../../experiments/markets.js';
import type { Backend } from '../../kernels/backend.js';
import { type ContextSettings, createContext } from '../../operations/support/context.js';
import { type Cost, sumOfCosts } from '../../operations/support/cost.js';
import {
  type GivenDocument,
  type GivenInput,
  type InputDeclaration,
  namedMarkets,
  sharedMarket,
} from '../../operations/support/inputs.js';
import { type Operation, parseOptions } from '../../operations/support/operation.js';
import { valueOfTexts } from '../../operations/support/options.js';
import { OPERATIONS, type OperationName } from '../../operations/table.js';
import { Problem } from '../problem.js';
import type { ServerLimits } from '../server-limits.js';
import { parseUploaded, refuse } from './admit.js';

/** A part of a form: its text, or a file's contents. */
export type Part = string | Uint8Array;

export interface OperationRequest {
  name: OperationName;
  parts: Map<string, Part[]>;
  limits: ServerLimits;
}

/** How a host keeps an eye on an operation. Either may throw, to stop it. */
export interface Oversight extends Pick<ContextSettings, 'pause'> {
  /** Is told the cost of all stages that have been planned so far. */
  onPlan(cost: Cost): void;
}

export const uploadedBytes = ({ parts }: OperationRequest): number =>
  [...parts.values()].flat().reduce((total, { length }) => total + length, 0);

/** A client may send a file's contents as a file or as text. */
const bytesOf = (part: Part): Uint8Array =>
  typeof part === 'string' ? new TextEncoder().encode(part) : part;
const textOf = (part: Part): string => (typeof part === 'string' ? part : new TextDecoder().decode(part));
const isName = (part: Part): part is string => typeof part === 'string' && !/[:\n]/.test(part.trim());

const partName: OptionSpelling = (name, value) => optionName(value === undefined ? name : `${name}=${value}`);
const asParts = (message: string): string => respell(message, partName);

function checkedDocument(part: Part, source: string, { studyBytes }: ServerLimits): Uint8Array {
  if (part.length <= studyBytes) return bytesOf(part);
  throw new InputError(`is larger than this server's limit of ${studyBytes >> 20} MB`, source);
}

async function readMarket(part: Part, source: string, limits: ServerLimits): Promise<Market> {
  if (isName(part))
    return isBuiltInMarket(part)
      ? resolveMarket(part)
      : refuse(source, unknownName('market', part.trim(), BUILT_IN_MARKETS));
  return parseMarket(await parseUploaded(checkedDocument(part, source, limits), source), source);
}

async function readDocument(part: Part, source: string, limits: ServerLimits): Promise<GivenDocument> {
  if (isName(part)) return { name: part.trim() };
  const contents = checkedDocument(part, source, limits);
  return isTopaloglu(contents)
    ? { contents, source }
    : { value: await parseUploaded(contents, source), source };
}

async function readInput(
  source: string,
  { kind, optional, description }: InputDeclaration,
  { parts, limits }: OperationRequest,
): Promise<GivenInput | undefined> {
  const given = parts.get(source) ?? [];
  if (given.length === 0) return optional ? undefined : refuse(source, `is missing. ${description}`);
  if (given.length > 1 && kind !== 'markets') refuse(source, 'is given more than once');
  const [part] = given;
  if (kind === 'file') return { bytes: bytesOf(part), source };
  if (kind === 'document') return readDocument(part, source, limits);
  const markets: Market[] = [];
  for (const each of given) markets.push(await readMarket(each, source, limits));
  if (kind === 'market') return markets[0];
  return markets.length > 1 ? namedMarkets(markets) : sharedMarket(markets[0]);
}

function readOptions({ inputs, options }: Operation, parts: OperationRequest['parts']) {
  const given = [...parts]
    .filter(([name]) => !Object.hasOwn(inputs, name))
    .map(([name, values]) => [
      name,
      Object.hasOwn(options, name) ? valueOfTexts(options[name], values.map(textOf)) : values,
    ]);
  return parseOptions(options, Object.fromEntries(given));
}

/** Lays an error at the part of the form that caused it. */
function asProblemOfForm({ message, issues, source }: InputError): Problem {
  const atParts = issues.map((issue) => ({
    ...issue,
    field: [source, issue.field].filter(Boolean).join('.'),
    message: asParts(issue.message),
  }));
  return new Problem(422, asParts(message), atParts);
}

/** Runs an operation on the parts of a form, and gives its answer as JSON. A user's own estimators never run here. */
export async function runOperation(
  request: OperationRequest,
  backend: Backend,
  { onPlan, pause }: Oversight,
): Promise<string> {
  const operation: Operation = OPERATIONS[request.name];
  const { estimateSeconds: seconds, estimateBytes: bytes } = request.limits;
  const notices: string[] = [];
  // A stage may be planned again, as it learns more.
  const stages = new Map<string, Cost>();
  const onStage = (stage: string, cost: Cost): void =>
    onPlan(sumOfCosts([...stages.set(stage, cost).values()]));
  const context = createContext({
    backend,
    budget: { seconds, bytes, onStage },
    pause,
    onNotice: (text) => notices.push(text),
  });
  try {
    const inputs: Record<string, GivenInput> = {};
    for (const [name, declared] of Object.entries(operation.inputs)) {
      const input = await readInput(name, declared, request);
      if (input) inputs[name] = input;
    }
    const options = readOptions(operation, request.parts);
    const answer: { notices?: string[] } = operation.answerOf(
      await operation.run(inputs, options, context),
      options,
    );
    const told = [...new Set([...notices, ...(answer.notices ?? [])])];
    return JSON.stringify(
      told.length > 0 ? { ...answer, notices: told } : answer,
      respellingNotices(partName),
    );
  } catch (error) {
    throw error instanceof InputError ? asProblemOfForm(error) : error;
  }
}
