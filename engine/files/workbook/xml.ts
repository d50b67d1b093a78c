import { Parser } from 'saxen';
import { LIMITS } from '../../support/limits.js';

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace. */
export interface XmlListener {
  open(name: string, attributes: () => Attributes, decode: (text: string) => string): void;
  text?(text: string): void;
  close?(name: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Parses a piece at each step, so that the caller can take what has been found, or stop. Bad XML throws. */
export function* parseXml(pieces: Iterable<string>, listener: XmlListener): Generator<void> {
  let sinceTag = 0;
  const parser = new Parser()
    .on('openTag', (name, attributes, decode) => {
      sinceTag = 0;
      listener.open(localName(name), attributes, decode);
    })
    .on('closeTag', (name) => listener.close?.(localName(name)))
    .on('text', (text, decode) => listener.text?.(decode(text)))
    .on('cdata', (text) => listener.text?.(text))
    .on('error', (error) => {
      throw error;
    });
  for (const piece of pieces) {
    // The parser reads an unfinished tag or text again with every piece.
    if ((sinceTag += piece.length) > 8 * LIMITS.rowLength) throw new Error('endless text');
    parser.write(piece);
    yield;
  }
  parser.end();
}

export function readXml(pieces: Iterable<string>, listener: XmlListener): void {
  for (const steps = parseXml(pieces, listener); !steps.next().done;);
}

/** Gathers the text of a cell or a shared string, without formulas and guides to pronunciation. */
export class CellText {
  private text = '';
  private listening = false;
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
    this.listening = (name === 't' || name === 'v') && !this.inGuide;
  }

  add(text: string): void {
    if (this.listening) this.text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.inGuide = false;
    this.listening = false;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.includes('_x')
      ? text.replaceAll(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      : text;
  }
}
