import { say, to } from "./page";

/** A term of a vocabulary, or a value that is in use. */
export interface Suggestion {
  value: string;
  lang?: string;
  uri?: string;
  vocabulary?: string;
  uses?: number;
}

/** Offers values under the boxes of a form that have data-source, as an ARIA combobox does. */
export class TypeAhead {
  private readonly list = document.createElement("ul");
  private box?: HTMLInputElement;
  private offered: Suggestion[] = [];
  private active = -1;
  private turn = 0;

  constructor(
    private readonly form: HTMLFormElement,
    private readonly take: (box: HTMLInputElement, suggestion: Suggestion) => void,
  ) {
    Object.assign(this.list, { id: "suggestions", role: "listbox", ariaLabel: say("suggestions") });
    for (const box of form.querySelectorAll("input[data-source]")) {
      Object.assign(box, { role: "combobox", ariaExpanded: "false", ariaAutoComplete: "list" });
    }

    form.addEventListener("input", (event) => {
      const box = event.target as HTMLInputElement;
      if (event.isTrusted && box.dataset.source) void this.ask(box);
    });
    form.addEventListener("focusout", () => this.close());
    form.addEventListener("keydown", (event) => this.press(event));
    // The box must keep the focus, or the list closes before the click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  close(): void {
    this.turn++;
    this.list.remove();
    this.box?.setAttribute("aria-expanded", "false");
    this.box?.removeAttribute("aria-controls");
    this.box?.removeAttribute("aria-activedescendant");
    [this.box, this.active] = [undefined, -1];
  }

  private async ask(box: HTMLInputElement): Promise<void> {
    this.mark(-1);
    const turn = ++this.turn;
    await new Promise((resolve) => setTimeout(resolve, 150));
    if (turn !== this.turn) return;

    const query = { field: box.dataset.source ?? "", q: box.value, collection: this.form.dataset.collection ?? "" };
    const address = `${to("/staff/suggestions")}?${new URLSearchParams(query)}`;
    const answer = await fetch(address, { headers: { "HX-Request": "true" } }).catch(() => undefined);
    const found: Suggestion[] = answer?.status === 200 ? await answer.json() : [];
    if (turn === this.turn) this.show(box, found);
  }

  private show(box: HTMLInputElement, found: Suggestion[]): void {
    this.close();
    if (found.length === 0) return;

    [this.box, this.offered] = [box, found];
    this.list.replaceChildren(...found.map((suggestion, i) => this.option(suggestion, i)));
    box.after(this.list);
    box.setAttribute("aria-expanded", "true");
    box.setAttribute("aria-controls", this.list.id);
  }

  private option(suggestion: Suggestion, i: number): HTMLElement {
    const option = Object.assign(document.createElement("li"), { id: `suggestion-${i}`, role: "option" });
    const note = document.createElement("small");
    note.textContent = suggestion.vocabulary ?? (suggestion.uses ? say("in-use") : "");
    option.append(suggestion.value, note);
    option.addEventListener("click", () => this.choose(i));
    return option;
  }

  private mark(active: number): void {
    this.active = active;
    for (const [i, option] of [...this.list.children].entries()) option.ariaSelected = String(i === active);
    this.box?.setAttribute("aria-activedescendant", active < 0 ? "" : `suggestion-${active}`);
  }

  private choose(i: number): void {
    const [box, suggestion] = [this.box, this.offered[i]];
    this.close();
    if (box && suggestion) this.take(box, suggestion);
  }

  private press(event: KeyboardEvent): void {
    const [box, count] = [event.target as HTMLInputElement, this.offered.length];
    if (!this.box) {
      if (event.key === "ArrowDown" && box.dataset.source) void this.ask(box);
      return;
    }

    if (event.key === "ArrowDown") this.mark((this.active + 1) % count);
    else if (event.key === "ArrowUp") this.mark((Math.max(this.active, 0) + count - 1) % count);
    else if (event.key === "Enter" && this.active >= 0) this.choose(this.active);
    else if (event.key === "Escape") this.close();
    else return;
    event.preventDefault();
  }
}
