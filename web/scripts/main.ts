// What every page has.
import "htmx.org";
import { announce, say } from "./lib/page";

// A form whose button or itself has data-confirm asks first.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? (event.target as HTMLElement).dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  const button = (event.target as HTMLElement).closest<HTMLElement>("[data-copy]");
  if (button) void navigator.clipboard?.writeText(button.dataset.copy ?? "").then(() => announce(say("copied")));
});

// The server answers a background request of an ended session with nothing to swap, so typed text stays.
document.addEventListener("platen-signed-out", () => {
  document.querySelector<HTMLElement>("#signed-out")?.removeAttribute("hidden");
});

document.querySelector<HTMLElement>("[data-focus]")?.focus();
