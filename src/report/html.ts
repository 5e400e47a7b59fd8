// The frame and the parts of a self-contained HTML page. All text is escaped here.
import { version } from "../generated/version.js";
import { escapeMarkup } from "../output/markup.js";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2733; background: #fff; margin: 0 auto; padding: 24px; max-width: 1300px; }
h1 { font-size: 24px; margin: 0 0 4px; overflow-wrap: anywhere; }
h2, summary { font-size: 16px; font-weight: 700; color: #5a6777; margin: 28px 0 10px; border-bottom: 1px solid #d8dee6; break-after: avoid; }
summary { cursor: pointer; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
.table { overflow-x: auto; margin-bottom: 10px; }
th, td { padding: 3px 22px 3px 0; text-align: left; } th { font-weight: 600; } td { white-space: nowrap; }
figure { margin: 0; min-width: 0; break-inside: avoid; } figcaption { font-size: 13px; font-weight: 600; margin-left: 12px; }
figure > svg { width: 100%; max-height: 560px; }
pre { background: #f4f6f9; padding: 12px; overflow: auto; font-size: 13px; }
.charts, .maps { display: grid; gap: 18px 14px; margin-bottom: 18px; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); }
.maps { grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); } .wide { grid-column: 1 / -1; }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; list-style: none; margin: 0 0 0 58px; padding: 0; font-size: 12px; }
.legend svg { margin-right: 5px; }
.answer { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0; }
.answer div { flex: 1 1 170px; background: #f4f6f9; border-radius: 6px; padding: 10px 14px; }
.answer dt { font-size: 13px; color: #5a6777; overflow-wrap: anywhere; } .answer dd { margin: 0; font-size: 20px; font-weight: 600; white-space: nowrap; }
.warning, .sound { border-left: 4px solid #d55e00; background: #fdf3ec; padding: 6px 12px; margin: 6px 0; }
.sound { border-color: #009e73; background: #ecf8f3; }
.quiet { color: #5a6777; margin: 0; } body > .quiet:last-child { margin-top: 24px; }`;

export function page(title: string, parts: string[]): string {
  const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeMarkup(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeMarkup(title)}</h1>
${parts.join("\n")}
<p class="quiet">Bands and ± are two standard errors. Made by Knudsen ${version}.</p></body></html>
`;
}

export function section(title: string, content: string): string {
  return content === "" ? "" : `<h2>${escapeMarkup(title)}</h2>${content}`;
}

/** `kind` decides how many stand in a row. */
export function figures(items: string[], kind: "charts" | "maps"): string {
  return items.some(Boolean) ? `<div class="${kind}">${items.join("\n")}</div>` : "";
}

export function table(header: string[], rows: string[][]): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join("")}</tr>`;
  return rows.length === 0
    ? ""
    : `<div class="table"><table>${row(header, "th")}${rows.map((cells) => row(cells, "td")).join("")}</table></div>`;
}

export function warningsOf(warnings: string[]): string {
  return warnings.map((warning) => `<p class="warning">${escapeMarkup(warning)}</p>`).join("");
}

export function notesOf(notes: string[]): string {
  return notes.map((note) => `<p class="quiet">${escapeMarkup(note)}</p>`).join("");
}
