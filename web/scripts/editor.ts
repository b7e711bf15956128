// The forms of items and records: values that come and go without a round trip, type-ahead, and the keys.
import { all, one } from "./lib/page";
import { type Suggestion, TypeAhead } from "./lib/typeahead";

type Box = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const form = one<HTMLFormElement>("#editor");
const typeAhead = new TypeAhead(form, fill);
let unsaved = "unsaved" in form.dataset;

function fill(box: Box, { value, lang, uri }: Suggestion): void {
  const row = box.closest(".value") ?? form;
  box.value = value;
  one<Box>("[name^='lang:']", row).value = lang ?? "";
  one<Box>("[name^='was:']", row).value = uri ? JSON.stringify({ value, uri }) : "";
  box.dispatchEvent(new Event("input", { bubbles: true }));
  one(".uri", row).textContent = uri ?? "";
}

/** Adds an empty value to a field. It reports false if there is none to copy, which leaves it to the server. */
function addValue(field: Element): boolean {
  const last = all(".value", field).at(-1);
  if (!last) return false;

  typeAhead.close();
  const row = last.cloneNode(true) as HTMLElement;
  last.after(row);
  const box = one<Box>("[aria-labelledby]", row);
  fill(box, { value: "" });
  box.focus();
  return true;
}

function removeValue(row: Element): void {
  const box = one<Box>("[aria-labelledby]", row);
  const other = all(".value", row.parentElement ?? form).find((candidate) => candidate !== row);
  fill(box, { value: "" });
  one("[aria-labelledby]", other ?? row).focus();
  if (other) row.remove();
}

function press(action: string): void {
  form.querySelector<HTMLElement>(`.editor-actions [value="${action}"]`)?.click();
}

form.addEventListener("click", (event) => {
  const target = event.target as HTMLElement;
  const [field, row] = [target.closest(".values"), target.closest(".value")];
  if (field && target.matches(".more") && addValue(field)) event.preventDefault();
  if (row && target.matches("[data-remove]")) removeValue(row);
});

form.addEventListener("input", (event) => {
  const target = event.target as HTMLElement;
  unsaved = true;

  // A URI holds only for the text that it came with.
  if (target.matches(".value [aria-labelledby]")) one(".uri", target.parentElement ?? form).textContent = "";

  const rights = target.closest(".rights");
  if (rights) one("summary", rights).textContent = one("strong", target.parentElement ?? form).textContent;
});

document.addEventListener("keydown", (event) => {
  const command = (event.ctrlKey || event.metaKey) && !event.altKey;
  const more = (event.target as HTMLElement).closest(".values")?.querySelector<HTMLElement>(".more");
  const own = (event.target as HTMLElement).dataset.enter;

  if (event.defaultPrevented) return;
  if (command && event.key === "s") press("save");
  else if (command && event.key === "Enter") press(event.shiftKey ? "publish" : "next");
  else if (event.altKey && event.key === "Enter" && more) more.click();
  else if (event.key === "Enter" && own) one(`button[value="${own}"]`, form).click();
  else return;
  event.preventDefault();
});

form.addEventListener("submit", (event) => {
  if (!event.defaultPrevented) unsaved = false;
});

window.addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});
