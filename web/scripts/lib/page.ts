/** Returns the address of one of Platen's own paths, which a proxy may have put under a prefix. */
export function to(path: string): string {
  return (document.documentElement.dataset.base ?? "") + path;
}

/** Returns an element that the page is known to have. */
export function one<T extends Element = HTMLElement>(selector: string, within: ParentNode = document): T {
  const found = within.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}`);

  return found;
}

export function all<T extends Element = HTMLElement>(selector: string, within: ParentNode = document): T[] {
  return [...within.querySelectorAll<T>(selector)];
}

/** Returns a text that the server has translated and put on the page with ui.Words, with its {names} filled in. */
export function say(key: string, values: Record<string, string | number> = {}): string {
  const text = document.querySelector(`template[data-word="${key}"]`)?.innerHTML ?? key;
  const decoded = new DOMParser().parseFromString(text, "text/html").body.textContent ?? "";

  return decoded.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

/** Reports whether the page has a text for say(). */
export function canSay(key: string): boolean {
  return document.querySelector(`template[data-word="${key}"]`) !== null;
}

/** Shows a message, which screen readers read out. */
export function announce(message: string): void {
  const notice = one("#announcements");
  notice.textContent = message;

  window.setTimeout(() => {
    if (notice.textContent === message) notice.textContent = "";
  }, 6000);
}
