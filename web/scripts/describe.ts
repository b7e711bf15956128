// The scan beside an item's form: deep zoom, and turning its pages without leaving the field.
import { all } from "./lib/page";
import { Viewer } from "./lib/viewer";

const element = document.querySelector<HTMLElement>(".viewer");
const viewer = element && new Viewer(element);
const pages = document.querySelector<HTMLSelectElement>("#page");

function turn(step: number): void {
  const option = pages?.options[pages.selectedIndex + step];
  if (!option) return;

  option.selected = true;
  viewer?.dragon.canvas.setAttribute("aria-label", option.text);
  void viewer?.open(option.dataset.service ?? "");
}

pages?.addEventListener("change", () => turn(0));
for (const button of all("[data-step]")) button.addEventListener("click", () => turn(Number(button.dataset.step)));

document.addEventListener("keydown", (event) => {
  if (!event.altKey || (event.key !== "PageDown" && event.key !== "PageUp")) return;
  event.preventDefault();
  turn(event.key === "PageDown" ? 1 : -1);
});
