/** Stands for a workbook's formula whose value was never stored. */
export const UNCOMPUTED = '#FORMULA!';

/** What spreadsheets show for a formula that failed, in English, German, French, Spanish and Italian. */
const ERROR_VALUE = /^(?:#(?:N\/[AD]|NV|[¡¿]?[\p{Lu}_/0]{3,14}[!?])|Err:\d{3})$/u;

export const isErrorCell = (text: string): boolean => ERROR_VALUE.test(text);
