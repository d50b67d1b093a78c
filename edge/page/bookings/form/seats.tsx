import { Group, TypedField } from '../../ui/field.js';
import { NUMBER } from '../../ui/notation.js';
import { pathOfMarket, settingAt, type SettingsProps, withSetting } from '../settings.js';
import { useWording } from '../words.js';

const SHARED = ['fit', 'capacity'];

export function SeatsByMarket({ markets, settings, onChange }: SettingsProps & { markets: string[] }) {
  const say = useWording();
  const bound = (path: string[]) => ({
    notation: NUMBER,
    path: ['settings', ...path].join('.'),
    value: settingAt(settings, path),
    onChange: (seats: unknown) => onChange(withSetting(settings, path, seats)),
  });
  return (
    <Group
      label={say('Seats by route')}
      hint={say('Bid prices depend on them. Where none are given, the fullest departure counts as full.')}
    >
      <div class="fields seats">
        {markets.map((market) => (
          <TypedField
            key={market}
            label={market}
            fallback={settingAt(settings, SHARED)}
            {...bound([...pathOfMarket(settings, market), ...SHARED])}
          />
        ))}
        <TypedField label={say('Any other route')} {...bound(SHARED)} />
      </div>
    </Group>
  );
}
