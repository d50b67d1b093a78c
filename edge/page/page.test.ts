import { afterAll, beforeAll, describe } from 'vitest';
import { chromiumPath } from '../../test/helpers/browser.js';
import { describeBookings } from '../../test/suites/page/bookings.js';
import { describeRuns } from '../../test/suites/page/runs.js';
import { Site } from '../../test/suites/page/site.js';
import { describeStudy } from '../../test/suites/page/study.js';

describe.skipIf(!chromiumPath)('the page', () => {
  const site = new Site();
  beforeAll(() => site.start());
  afterAll(() => site.close());

  describeStudy(site);
  describeRuns(site);
  describeBookings(site);
});
