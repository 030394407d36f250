// Small behaviours that any page asks for with data attributes, since inline scripts are banned.
"use strict";

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !window.confirm(question)) {
    event.preventDefault();
  } else if ("busy" in form.dataset) {
    if (form.ariaBusy === "true") event.preventDefault();
    form.ariaBusy = "true";
  }
});

// The back button restores a page as it was left, busy forms included.
window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-busy]")) form.ariaBusy = null;
});

document.addEventListener("change", (event) => {
  if (event.target.closest("[data-autosubmit]")) event.target.form?.requestSubmit();
});

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(except)) menu.open = false;
  }
}

document.addEventListener("click", (event) => {
  closeMenus(event.target);
  if (event.target.closest("[data-print]")) window.print();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeMenus(null);
});

document.addEventListener("htmx:afterRequest", (event) => {
  const status = event.detail.xhr.status;
  if (status) document.getElementById("connection").hidden = status < 500;
});

document.addEventListener("htmx:sendError", () => {
  document.getElementById("connection").hidden = false;
});
