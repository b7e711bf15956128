// One scan close up, with its older version kept at the same place and size beside it.
import { onKey } from "./lib/keys";
import { all } from "./lib/page";
import { Viewer } from "./lib/viewer";

const viewers = all(".viewer").map((element) => new Viewer(element));
const reason = document.querySelector<HTMLElement>("#field-reason");
const zooms: Record<string, string> = { "1": "actual", "0": "fit", "+": "in", "=": "in", "-": "out" };
let following = false;

for (const leader of viewers) {
  const follow = () => {
    if (following) return;
    following = true;

    for (const { dragon } of viewers.filter((viewer) => viewer !== leader)) {
      dragon.viewport.zoomTo(leader.dragon.viewport.getZoom());
      dragon.viewport.panTo(leader.dragon.viewport.getCenter());
    }
    following = false;
  };

  leader.dragon.addHandler("zoom", follow);
  leader.dragon.addHandler("pan", follow);
}

onKey((key, event) => {
  // In the picture the arrows pan.
  if (key.startsWith("Arrow") && (event.target as HTMLElement).closest(".viewer-stage")) return false;

  const control = all("[data-key]").find((element) => element.dataset.key?.split(" ").includes(key));
  const zoom = zooms[key];

  if (control && !event.repeat) control.click();
  else if (zoom) viewers.at(-1)?.zoom(zoom);
  else if (key === "s" && reason) reason.focus();
  else return false;

  return true;
});

reason?.addEventListener("keydown", (event) => {
  if (event.key === "Escape") reason.blur();
});

if (location.hash === "#field-reason") reason?.focus();
