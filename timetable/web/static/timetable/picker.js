// Chooses names from a list too long for a drop-down. The server does the searching.
"use strict";

for (const picker of document.querySelectorAll("[data-picker]")) {
  const chosen = picker.querySelector("ol");
  const input = picker.querySelector("[role=combobox]");
  const list = picker.querySelector("[role=listbox]");
  const url = new URL(picker.dataset.picker, location.href);
  // With no kind of its own, it lists whatever the rule's scope says.
  const followsScope = !url.searchParams.has("kind");
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let latest = 0;

  function open(isOpen) {
    list.hidden = !isOpen;
    input.ariaExpanded = isOpen;
  }

  function highlight(option) {
    for (const other of list.children) other.ariaSelected = other === option;
    input.setAttribute("aria-activedescendant", option?.id ?? "");
    option?.scrollIntoView({ block: "nearest" });
  }

  async function search() {
    const asked = ++latest;
    if (followsScope) url.searchParams.set("kind", input.form.elements.scope.value);
    url.searchParams.set("q", input.value);
    const { found } = await (await fetch(url)).json();
    if (asked !== latest || document.activeElement !== input) return;
    const taken = [...chosen.querySelectorAll("input")].map((each) => each.value);
    const options = found
      .filter(({ name }) => !taken.includes(name))
      .map(({ name, label }, at) => {
        const option = make("li", { id: `${list.id}-${at}`, role: "option", textContent: label });
        option.dataset.name = name;
        return option;
      });
    const nothing = make("li", { className: "muted", textContent: picker.dataset.nothing });
    list.replaceChildren(...(options.length ? options : [nothing]));
    open(true);
    highlight(options[0]);
  }

  function choose(option) {
    const label = option.textContent;
    const item = make("li");
    item.append(
      make("input", { type: "hidden", name: picker.dataset.name, value: option.dataset.name }),
      label,
      make("button", { type: "button", textContent: "✕", ariaLabel: `${picker.dataset.remove}: ${label}` }),
    );
    chosen.append(item);
    input.value = "";
    latest++;
    open(false);
    chosen.dispatchEvent(new Event("input", { bubbles: true }));
  }

  for (const name of ["input", "click"]) input.addEventListener(name, search);
  input.addEventListener("blur", () => open(false));

  input.addEventListener("keydown", (event) => {
    const current = list.hidden ? null : list.querySelector("[aria-selected=true]");
    if (event.key === "ArrowDown" && list.hidden) search();
    else if (event.key === "ArrowDown") highlight(current?.nextElementSibling ?? current);
    else if (event.key === "ArrowUp") highlight(current?.previousElementSibling ?? current);
    else if (event.key === "Enter") current && choose(current);
    else if (event.key === "Escape") open(false);
    else return;
    event.preventDefault();
  });

  // On mousedown, since the input's blur would close the list before a click.
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    if (event.target.role === "option") choose(event.target);
  });

  chosen.addEventListener("click", (event) => event.target.closest("button")?.parentElement.remove());

  input.form.addEventListener("change", (event) => {
    if (followsScope && event.target.name === "scope") chosen.replaceChildren();
  });
}
