// An item's public page: deep zoom, and turning pages without losing one's place.
import { all, one } from "./lib/page";
import { Viewer } from "./lib/viewer";

const element = document.querySelector<HTMLElement>(".viewer");
const viewer = element && new Viewer(element);
let latest = 0;

/** Takes the parts that differ from the server's own page, so that both ways show the same. */
async function turnTo(address: string): Promise<void> {
  const turn = ++latest;
  const answer = await fetch(address, { headers: { Accept: "text/html" } }).catch(() => undefined);
  if (!answer?.ok || !element) return location.assign(address);

  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  if (turn !== latest) return;

  const focused = document.activeElement?.id;
  for (const part of ["#pager", "#downloads"]) one(part).replaceWith(one(part, page));
  if (focused) (document.getElementById(focused) ?? one("#page")).focus({ preventScroll: true });

  const { service = "", label = "" } = one(".viewer", page).dataset;
  viewer?.dragon.canvas.setAttribute("aria-label", label);
  void viewer?.open(service);

  history.replaceState(null, "", address);
  element.scrollIntoView({ block: "nearest" });
  centreStrip();
}

function centreStrip(): void {
  for (const current of all(".strip [aria-current]")) {
    const strip = one(".strip");
    strip.scrollLeft = current.offsetLeft - (strip.clientWidth - current.clientWidth) / 2;
  }
}

document.addEventListener("click", (event) => {
  const link = (event.target as HTMLElement).closest<HTMLAnchorElement>("a[data-turn]");
  if (!link || !document.querySelector("#pager") || event.ctrlKey || event.metaKey || event.shiftKey) return;

  event.preventDefault();
  void turnTo(link.href);
});

centreStrip();
