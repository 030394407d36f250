// A column's heading ticks or unticks all of its boxes.
"use strict";

document.addEventListener("click", (event) => {
  const heading = event.target.closest("[data-tick-column]")?.closest("th");
  if (!heading) return;
  const boxes = [...heading.closest("table").tBodies[0].rows]
    .map((row) => row.cells[heading.cellIndex].querySelector("input"))
    .filter(Boolean);
  const tick = boxes.some((box) => !box.checked);
  for (const box of boxes) box.checked = tick;
  heading.dispatchEvent(new Event("input", { bubbles: true }));
});
