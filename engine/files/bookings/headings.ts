/* What the headings of an export usually mean. Each pattern is matched against `wordsOf(heading)`. */

/** "ArrivalDate_Year" as "arrival date year": in small letters, without accents, punctuation or a unit in brackets. */
export const wordsOf = (text: string): string =>
  text
    .slice(0, 200)
    .normalize('NFKD')
    .replaceAll(/\p{M}|(?<=\S.*)[([].*/gu, '')
    .replaceAll(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

const COUNT_BEFORE = '(?:(?:n|no|nr|nb|num|number|count|total|anzahl|nombre|numero)(?: of| de| di)? ?)?';
const COUNT_AFTER = '(?: ?(?:count|cnt|qty|sold|booked|total))?';
const countOf = (things: string): RegExp => new RegExp(`^${COUNT_BEFORE}(?:${things})${COUNT_AFTER}$`);

const NAME_AFTER = '(?: ?(?:id|code|name|no|nr|num|number|nummer|key|airport|station|city|iata))?';
const nameOf = (things: string): RegExp =>
  new RegExp(
    `^(?!.*\\b(?:country|guest|customer|passenger|booking|sales?|source|previous|return)\\b)(?:.* )?(?:${things})${NAME_AFTER}$`,
  );

export const HEADINGS = {
  departure:
    /depart|\bdep\b|flown|flight|travel|arriv|check ?in|stay|night|visit|event|sail|journey|service|abflug|flug|reise|abfahrt|\bvol\b|\bvolo\b|vuelo|salida|llegada|partenza|vertrek|aankomst/,
  booked:
    /book|sold|sale|reserv|creat|issue|purchas|order|transaction|snapshot|as of|buch|verkauf|vente|achat|venta|compra|prenota|vendita|boeking/,
  cancelledOn: /cancel|\bcxl|\bcanx|storn|annul|anula/,
  /** The day on which a booking got its status, which is the day of cancellation only in cancelled rows. */
  statusDate: /status/,
  checkOut: /check ?out|abreise/,
  /** Only of a date that follows another by a few days. */
  end: /\b(?:end|fin|fine|ende|bis|until|uscita|salida|saida)\b/,
  /** Columns that a hotel's export does not have. */
  journey:
    /return|retour|ruck|vuelta|ritorno|flight|flug|\bvol\b|vuelo|\bvolo\b|airport|\brbd\b|\bpnr\b|^route$|^origin$/,
  modified: /modif|updat|chang|amend|edited|ander|aktualis|\bversion\b|revision/,
  otherDate: /birth|\bdob\b|geburt|updat|modif|export|return|expir|pay/,
  year: /\b(?:year|yr|jahr|annee|anno|ano|jaar)\b/,
  month: /\b(?:month|monat|mois|mese|mes|maand)\b/,
  day: /^(?!.*week).*\b(?:day|date|tag|jour|giorno|dia|dag)\b/,
  lead: /\blead|\bdays? (?:before|prior|to|ahead|out|left|in advance)\b|advance|\b(?:dtd|dbd|dba|ndo)\b|vorlauf/,
  price:
    /price|paid|fare|\badr\b|\brate\b|amount|revenue|\bcost\b|preis|betrag|umsatz|prix|montant|tarif|precio|importe|prezzo|importo|prijs/,
  cabin:
    /^(?:booked |travel )?(?:cabin|kabine|cabine|cabina|compartment)(?: ?(?:class|code|type|name|klasse))?$/,
  /** Of several columns of classes, these are the ones that are opened and closed. */
  bookingClass: /\brbd\b|^(?:(?:booking|fare|bkg|buchungs|tarif) ?)?(?:class|klasse)(?: code)?$/,
  class: /class|\brbd\b|bucket|klasse|\bclase\b|fare (?:family|type|basis|brand)|rate (?:code|plan)/,
  seats: countOf(
    'seats|seat(?= ?c)|pax|passengers?(?= ?c)|passengers|travell?ers|tickets|rooms|room(?= ?c)|units|quantity|qty|count|bookings|' +
      '(?:party|group) ?size|party|(?:reserved? )?visitors|covers|plaetze|platze|sitze|menge|anzahl|places|passagers|plazas|posti',
  ),
  /** These take seats, but share a room. */
  people: countOf('guests|adults|children|persons|people|personen|personnes|personas|persone'),
  nights:
    /\bnights\b|^(?:los|length of stay|stay length|stay duration|night count|nachte|naechte|nuits|nuitees|noches|notti|nachten)$/,
  /** Counts that are no running total, however they rise. */
  daily: /\b(?:new|daily|pick ?up|per day|today|gain)\b/,
  cumulative: /cumul|running|on hand|on the books|\botb\b|\bboh\b|to date$|so far/,
  market: nameOf(
    'market|route|o ?n?d|city pair|sector|leg|hotel|property|resort|restaurant|store|venue|branch|strecke|markt|ruta|rotta|tratta|ligne',
  ),
  origin: new RegExp(
    `^(?:from|von|dep(?:arture)? (?:airport|station|city))$|${nameOf('origin|orig').source}`,
  ),
  destination: new RegExp(
    `^(?:to|nach|arr(?:ival)? (?:airport|station|city))$|${nameOf('destination|dest').source}`,
  ),
  flight: new RegExp(
    `^(?:flight|flt|train|flug|zug|vol|vuelo|volo)${NAME_AFTER}$|^(?:dep(?:arture)?|flight) ?time$|^std$`,
  ),
  status:
    /^(?:(?:booking|reservation|res|ticket|coupon|order|pnr|segment|buchungs) ?)?(?:status|statut|stato|estado)(?: code)?$|^booking state$/,
  cancelledFlag:
    /^(?:(?:is|was|booking) ?)?(?:cancell?ed|cancel|cancellation|refunded|storniert|storno|annulee?)(?: flag| yn)?$/,
  noShowFlag: /^(?:(?:is|was) ?)?no ?show(?: flag| yn)?$/,
  capacity:
    /capacity|kapazitat|capacite|capacidade?|capacita|capaciteit|^(?:cap|(?:seat|aircraft|ac|physical|phys) ?(?:cap|seats|config(?:uration)?)|(?:seats|rooms) (?:offered|installed|fitted)|inventory)$/,
  currency: /currency|^(?:ccy|curr?|wahrung|waehrung|devise|moneda|valuta)$/,
  id: /^(?:ticket|pnr|locator|record locator|booking|reservation|res|confirmation|conf|order|ref|reference|id)(?: ?(?:id|no|nr|num|number|ref|reference|code))?$|^(?:buchungs|reservierungs|ticket)(?:nummer|nr|code| nr)$/,
  /** Ids that the passengers of one booking share. */
  sharedId: /\b(?:pnr|locator|order|group)\b/,
  /** Codes that are not those of a booking. */
  otherCode:
    /customer|client|kunde|guest|gast|member|user|agent|passenger|name|phone|\btel|mail|zip|post|card|room|seat|flight|passport|promo|voucher/,
};
