/* From a file to a filled form, by the preview of `import`. */
import { LIMITS } from '../../../engine/support/limits.js';
import { nameKey } from '../../../engine/support/text.js';
import type { ImportPreview } from '../../../operations/import/answer.js';
import { operate } from '../server/api.js';
import type { Fields } from '../ui/document.js';
import type { Desk, Layout, Upload } from './desk.js';
import { recall } from './memory.js';
import {
  EXPORT_DAY,
  INFERRED_SCHEDULE,
  proposedSettings,
  sectionAt,
  type Settings,
  settingAt,
  withSetting,
} from './settings.js';
import { type Contents, readSource, type Source } from './source.js';

/** The options on which an export's markets and its day depend. */
const DECISIVE = ['sheet', 'departure', 'booked', 'lead', 'cancelledOn', 'marketColumn', 'dates', 'decimal'];

export function decisiveOptions(settings: Settings): Fields {
  const options = Object.entries(sectionAt(settings, 'import')).filter(([name]) => DECISIVE.includes(name));
  return Object.fromEntries(options.map(([name, value]) => [name, String(value)]));
}

async function look({ blob }: Contents, options: Fields, signal: AbortSignal) {
  const parts = { ...options, ...INFERRED_SCHEDULE, bookings: blob, preview: true };
  const { preview, warnings, notices } = await operate<ImportPreview>('imports', parts, signal);
  const { kind, columns, rows, proposed, markets = [] } = preview;
  const layout: Layout = { kind, columns, markets };
  const seen: Pick<Upload, 'rows' | 'warnings' | 'notices' | 'day'> = {
    rows,
    warnings,
    notices: notices.filter((notice) => !warnings.includes(notice)),
    day: proposed.asOf,
  };
  return { layout, seen, proposal: proposedSettings(proposed) };
}

/** Previews the export with the user's own columns, and gives the change that this makes to the desk as it then is. */
export async function lookAgain(
  { upload, settings }: Desk,
  signal: AbortSignal,
): Promise<(desk: Desk) => Desk> {
  const { layout, seen } = await look(upload!, decisiveOptions(settings), signal);
  return (desk) => {
    const day = settingAt(desk.settings, EXPORT_DAY);
    const isUsersDay = day !== undefined && day !== desk.upload!.day;
    // Columns that are only half chosen show no day.
    const shownDay = seen.day ?? desk.upload!.day;
    return {
      ...desk,
      layout,
      upload: { ...desk.upload!, ...seen, day: shownDay },
      settings: isUsersDay || !seen.day ? desk.settings : withSetting(desk.settings, EXPORT_DAY, seen.day),
    };
  };
}

/** Another sheet has other columns, so they are proposed anew. */
export async function openSheet(desk: Desk, sheet: unknown, signal: AbortSignal): Promise<Desk> {
  const { layout, seen, proposal } = await look(desk.upload!, { sheet }, signal);
  const section = { ...sectionAt(proposal, 'import'), sheet, asOf: seen.day };
  return {
    ...desk,
    layout,
    upload: { ...desk.upload!, ...seen },
    settings: { ...desk.settings, import: section },
  };
}

/** A market without a name of its own takes the file's. */
const namedAfter = ({ name }: Source, settings: Settings): Settings =>
  withSetting(
    settings,
    ['fit', 'name'],
    name
      .replace(/\.[^.]*$/, '')
      .slice(0, LIMITS.nameLength)
      .trim() || undefined,
  );

/** An export with the headings of an earlier one takes up its settings and its last answer. */
export async function openExport(
  source: Source,
  current: Desk | undefined,
  signal: AbortSignal,
): Promise<Desk> {
  const contents = await readSource(source);
  const { layout, seen, proposal } = await look(contents, {}, signal);
  const key = JSON.stringify(layout.columns.map(nameKey).sort());
  const known = current?.key === key ? current : await recall(key);
  const settings = known?.settings ?? (layout.markets.length > 0 ? proposal : namedAfter(source, proposal));
  const isSameExport = (known?.upload ?? known?.last)?.stamp === contents.stamp;
  const desk: Desk = {
    key,
    layout,
    settings: isSameExport ? settings : withSetting(settings, EXPORT_DAY, seen.day),
    upload: { ...contents, ...seen, source, isKnown: known !== undefined },
    last: known?.last,
  };
  if (JSON.stringify(decisiveOptions(settings)) === JSON.stringify(decisiveOptions(proposal))) return desk;
  // Kept columns that do not fit this export are marked when it is forecast.
  return lookAgain(desk, signal).then(
    (change) => change(desk),
    () => desk,
  );
}
