// Tables: CSV or TSV with a column `sequent`, and optionally `id`, `title` and `topic`.

/** @import { Exercise } from "../state.js" */

/** How many rows of titles and remarks may stand above the header. */
const MAX_ROWS_ABOVE = 50;
const TURNSTILE = /⊢|⟹|\|[-=]|==>|\\vdash/;

/**
 * A cell counts as quoted only if its quotes enclose all of it, since names have quotes too.
 * @param {string} text
 * @param {string} delimiter
 */
function records(text, delimiter) {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}\n]*))([${delimiter}\n]|$)`, "gy");
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, bare, end] of text.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** @param {string[]} cells */
function columnNames(cells) {
  const isComment = cells.length === 1 && cells[0].startsWith("#");
  return isComment ? [] : cells.map((cell) => cell.replace(/^[# ]+/, "").toLowerCase());
}

/**
 * @param {string} text
 * @returns {Exercise[] | undefined} The rows below the header, if there is one.
 */
export function tableRows(text) {
  const readings = ["\t", ",", ";", "|"].flatMap((delimiter) => {
    const rows = records(text, delimiter);
    const at = rows.slice(0, MAX_ROWS_ABOVE).findIndex((cells) => columnNames(cells).includes("sequent"));
    return at < 0 ? [] : [{ delimiter, header: columnNames(rows[at]), rows: rows.slice(at + 1) }];
  });
  // A header of one cell has any delimiter. Taking the tab leaves commas to the sequents.
  const table = readings.find(({ header }) => header.length > 1) ?? readings.at(0);
  return table?.rows.flatMap((cells, index) => exercise(cells, table, index + 1) ?? []);
}

/**
 * @param {string[]} cells
 * @param {{ header: string[], delimiter: string }} table
 * @param {number} number
 * @returns {Exercise | undefined}
 */
function exercise(cells, { header, delimiter }, number) {
  const cell = (/** @type {string} */ name) => cells[header.indexOf(name)] ?? "";
  const text = cell("sequent");
  // `#3` can be an id.
  const isComment = cells[0].startsWith("#") && (!text || header[0] !== "id" || cells[0].startsWith("# "));
  if (isComment || !cells.some(Boolean) || text.toLowerCase() === "sequent") return undefined;
  const row = { name: cell("title") || cell("id") || cell("name") || `Row ${number}`, topic: cell("topic"), text };
  const next = cells[header.indexOf("sequent") + 1] ?? "";
  const isCut = delimiter === "," && !TURNSTILE.test(text) && TURNSTILE.test(next);
  if (isCut || cells.slice(header.length).some(Boolean)) {
    return { ...row, fault: `This row has too many cells. Put double quotes around a cell that holds “${delimiter}”.` };
  }
  return text ? row : { ...row, fault: "This row has no sequent." };
}
