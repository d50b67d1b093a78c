import { isFields } from '../../ui/document.js';
import { Group } from '../../ui/field.js';
import { Button } from '../../ui/layout.js';
import { OPTIONS } from '../options.js';
import { OVERRIDES, overridesOf } from '../overrides.js';
import { pathOfMarket, type Settings, settingAt, type SettingsProps, withSetting } from '../settings.js';

const LONGEST_SHOWN = 80;

/** The path of each setting. Those of a market lie two sections deeper. */
function pathsIn(section: unknown, path: string[] = []): string[][] {
  const depth = path[0] === 'markets' ? 4 : 2;
  if (path.length === depth || !isFields(section))
    return section === null || section === undefined ? [] : [path];
  return Object.entries(section).flatMap(([name, inner]) => pathsIn(inner, [...path, name]));
}

function pathsWithoutField(settings: Settings, markets: readonly string[]): string[][] {
  const withField = new Set([
    'unit',
    ...Object.keys(OPTIONS),
    ...markets.map((market) => [...pathOfMarket(settings, market), 'fit', 'capacity'].join('.')),
    ...(overridesOf(settings).length > 0 ? [OVERRIDES.join('.')] : []),
  ]);
  return pathsIn(settings).filter((path) => !withField.has(path.join('.')));
}

/** Settings of a loaded file that have no field still count, so the user must see them. */
export function OtherSettings({ markets, settings, onChange }: SettingsProps & { markets: string[] }) {
  const paths = pathsWithoutField(settings, markets);
  return (
    <div hidden={paths.length === 0}>
      <Group label="Also set">
        <ul class="removable">
          {paths.map((path) => (
            <li>
              <span>
                <b>{path.join('.')}:</b> {JSON.stringify(settingAt(settings, path)).slice(0, LONGEST_SHOWN)}
              </span>
              <Button
                kind="link"
                label={`Remove ${path.join('.')}`}
                onClick={() => onChange(withSetting(settings, path, undefined))}
              >
                Remove
              </Button>
            </li>
          ))}
        </ul>
      </Group>
    </div>
  );
}
