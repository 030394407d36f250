// The import pages are drawn again after each change. Their lists must not jump when they are.
"use strict";

const scrolled = new Map();

document.addEventListener("htmx:beforeSwap", () => {
  for (const box of document.querySelectorAll("[data-keep-scroll]")) {
    scrolled.set(box.id, [box.scrollLeft, box.scrollTop]);
  }
});

document.addEventListener("htmx:afterSwap", () => {
  for (const [id, position] of scrolled) document.getElementById(id)?.scrollTo(...position);
});

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-tick]");
  if (!button) return;
  for (const box of button.closest("section").querySelectorAll("input[type=checkbox]")) {
    box.checked = button.dataset.tick === "all";
  }
  button.dispatchEvent(new Event("change", { bubbles: true }));
});
