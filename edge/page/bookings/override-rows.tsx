import { Button } from '../ui/layout.js';
import { describeDates, describeEffect, type Override, overridesOf, withOverrides } from './overrides.js';
import type { SettingsProps } from './settings.js';
import { useWording } from './words.js';

/** The overrides that are `shown`, each with a button that removes it. */
export function OverrideRows({
  settings,
  onChange,
  shown = () => true,
}: SettingsProps & { shown?(override: Override): boolean }) {
  const say = useWording();
  const all = overridesOf(settings);
  return (
    <ul class="removable">
      {all.map(
        (override, at) =>
          shown(override) && (
            <li>
              <span>
                <b>{[override.market, describeDates(override)].filter(Boolean).join(', ')}:</b>{' '}
                {say(describeEffect(override))}
              </span>
              <Button
                kind="link"
                label={`Remove the override of ${describeDates(override)}`}
                onClick={() => onChange(withOverrides(settings, all.toSpliced(at, 1)))}
              >
                Remove
              </Button>
            </li>
          ),
      )}
    </ul>
  );
}
