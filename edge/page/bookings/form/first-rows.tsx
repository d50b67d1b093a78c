import { Table } from '../../ui/table.js';
import { Notices, Warnings } from '../answer/messages.js';
import type { Upload } from '../desk.js';

const SHOWN_ROWS = 4;

export const FirstRows = ({ columns, upload }: { columns: string[]; upload: Upload }) => (
  <div class="stack first-rows">
    <Table label="The first rows" columns={columns}>
      {upload.rows.slice(0, SHOWN_ROWS).map((row) => (
        <tr>
          {columns.map((_, at) => (
            <td>{row[at]}</td>
          ))}
        </tr>
      ))}
    </Table>
    <Warnings messages={upload.warnings} />
    <Notices messages={upload.notices} />
  </div>
);
