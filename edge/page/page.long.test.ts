import { afterAll, beforeAll, describe } from 'vitest';
import { chromiumPath } from '../../test/helpers/browser.js';
import { describeSideWays } from '../../test/suites/page/side-ways.js';
import { describeFirefox } from '../../test/suites/page/firefox.js';
import { Site } from '../../test/suites/page/site.js';

describe.skipIf(!chromiumPath)('the page', () => {
  const site = new Site();
  beforeAll(() => site.start());
  afterAll(() => site.close());

  describeSideWays(site);
  describeFirefox(site);
});
