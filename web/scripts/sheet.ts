// The contact sheet from the keyboard. It is one stop for Tab, however many pages it has.
import { onKey, stride } from "./lib/keys";
import { all, announce, one, say, to } from "./lib/page";

const tiles = all<HTMLAnchorElement>(".sheet a");
const judge = one("#sheet").hasAttribute("data-judge");
let current = tiles.find((tile) => `#${tile.id}` === location.hash) ?? tiles[0];

function markTabStops(): void {
  const keysWork = document.querySelector<HTMLInputElement>("#shortcuts")?.checked;
  for (const tile of tiles) tile.tabIndex = tile === current || !keysWork ? 0 : -1;
}

function moveBy(places: number): void {
  if (!current) return;

  current.tabIndex = -1;
  current = tiles[Math.max(0, Math.min(tiles.length - 1, tiles.indexOf(current) + places))] ?? current;
  current.tabIndex = 0;
  current.focus();
}

async function accept(tile: HTMLAnchorElement): Promise<void> {
  const answer = await fetch(to("/api/v1/acceptances"), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ files: [tile.id] }),
  }).catch(() => undefined);

  // The scan's own page can say why not, or ask to sign in.
  if (!answer || answer.status === 401) return location.assign(tile.href);
  if (!answer.ok) return announce((await answer.json()).detail);

  const badge = tile.querySelector("[data-verdict]") ?? one(".marks", tile).appendChild(document.createElement("span"));
  badge.setAttribute("data-verdict", "");
  badge.className = "badge good";
  badge.textContent = say("accepted");
  announce(`${one(".name", tile).textContent}: ${say("accepted")}`);
}

onKey((key, event) => {
  const focused = tiles.find((tile) => tile === event.target);
  const places = current ? stride(key, current.closest(".sheet") ?? current) : 0;

  if (!focused) {
    if (key === "ArrowRight") moveBy(0);

    return key === "ArrowRight";
  }

  current = focused;

  if (places !== 0) moveBy(places);
  else if (key === "s" && judge) location.assign(`${focused.href}#field-reason`);
  else if (key === "a" && judge && !event.repeat) {
    void accept(focused);
    moveBy(1);
  } else return false;

  return true;
});

markTabStops();
document.querySelector("#shortcuts")?.addEventListener("change", markTabStops);
if (location.hash) current?.focus();
