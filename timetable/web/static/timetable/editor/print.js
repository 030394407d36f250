// A master grid is wider than paper, so it prints as several tables of a few groups each.

import { element, grid } from "./dom.js";

const GROUPS_ON_A_SHEET = 6;
const OF_A_GROUP = "th[data-group], td[data-slot]";

function part(table, first) {
  const copy = table.cloneNode();
  for (const section of table.children) {
    const rows = [...section.rows].map((row) => {
      const heads = [...row.cells].filter((cell) => !cell.matches(OF_A_GROUP));
      const own = [...row.querySelectorAll(OF_A_GROUP)].slice(first, first + GROUPS_ON_A_SHEET);
      return element("tr", "", ...[...heads, ...own].map((cell) => cell.cloneNode(true)));
    });
    copy.append(element(section.tagName, "", ...rows));
  }
  return copy;
}

export function listenForPrinting() {
  const sheets = element("div", "sheets");
  window.addEventListener("beforeprint", () => {
    const groups = grid.querySelectorAll("th[data-group]").length;
    if (groups <= GROUPS_ON_A_SHEET) return;
    sheets.replaceChildren();
    for (let first = 0; first < groups; first += GROUPS_ON_A_SHEET) sheets.append(part(grid.firstElementChild, first));
    grid.after(sheets);
  });
  window.addEventListener("afterprint", () => sheets.remove());
}
