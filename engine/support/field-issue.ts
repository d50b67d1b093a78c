/** Something wrong with one field of a document, and the way to that field. */
export interface FieldIssue {
  path: (string | number)[];
  message: string;
}
