// The table of items: ticking a whole page, or with Shift a run of rows.
import { all, one } from "./lib/page";

const boxes = all<HTMLInputElement>("#items [name=item]");
const every = document.querySelector<HTMLInputElement>("#tick-all");
let last = 0;

function tick(some: HTMLInputElement[], ticked: boolean): void {
  for (const box of some) box.checked = ticked;
  one<HTMLSelectElement>("[name=scope]").value = "ticked";
  if (every) every.checked = boxes.every((box) => box.checked);
}

every?.addEventListener("change", () => tick(boxes, every.checked));

for (const [i, box] of boxes.entries()) {
  box.addEventListener("click", (event) => {
    tick(event.shiftKey ? boxes.slice(Math.min(i, last), Math.max(i, last) + 1) : [], box.checked);
    last = i;
  });
}
