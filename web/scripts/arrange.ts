// Moves an item's pages by dragging or from the keyboard. The positions in the form are what is saved.
import { stride } from "./lib/keys";
import { all, announce, one, say } from "./lib/page";

const positionOf = (leaf: Element) => one<HTMLInputElement>("[type=number]", leaf);
const leafAt = (event: Event) => (event.target as HTMLElement).closest<HTMLElement>(".arranged > li");

function move(list: HTMLElement, leaf: Element, to: number): void {
  const others = [...list.children].filter((other) => other !== leaf);
  list.insertBefore(leaf, others[Math.max(0, to)] ?? null);

  for (const [i, each] of [...list.children].entries()) positionOf(each).value = String(i + 1);
  announce(say("moved", { name: one(".name", leaf).textContent ?? "", number: positionOf(leaf).value }));
}

for (const list of all("fieldset:enabled .arranged")) {
  const indexOf = (leaf: Element) => [...list.children].indexOf(leaf);
  let dragged: HTMLElement | null = null;

  list.addEventListener("dragstart", (event) => {
    dragged = leafAt(event);
    dragged?.classList.add("dragged");
  });

  list.addEventListener("dragend", () => {
    dragged?.classList.remove("dragged");
    dragged = null;
  });

  list.addEventListener("dragover", (event) => {
    if (dragged) event.preventDefault();
  });

  list.addEventListener("drop", (event) => {
    const target = leafAt(event);
    event.preventDefault();
    if (dragged && target) move(list, dragged, indexOf(target));
  });

  list.addEventListener("keydown", (event) => {
    const [leaf, places] = [leafAt(event), stride(event.key, list)];
    if (!leaf || places === 0 || !(event.target instanceof HTMLAnchorElement)) return;

    event.preventDefault();
    if (event.shiftKey) move(list, leaf, indexOf(leaf) + places);
    one("a", event.shiftKey ? leaf : (list.children[indexOf(leaf) + places] ?? leaf)).focus();
  });
}
