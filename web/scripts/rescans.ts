// Sends the rescan of a page as soon as it is chosen or dropped, under that page's name.
import { all, one, say } from "./lib/page";
import { onDrop, send } from "./lib/uploads";

async function replace(form: HTMLElement, file: File | undefined): Promise<void> {
  const [bar, state] = [one<HTMLProgressElement>("progress", form), one("[role=status]", form)];
  if (!file || !bar.hidden) return;

  bar.hidden = false;
  bar.max = file.size;
  state.className = state.textContent = "";

  try {
    const upload = await send(
      file,
      { item: form.dataset.item ?? "", path: form.dataset.name ?? "" },
      {
        progress: (sent) => bar.setAttribute("value", String(sent)),
        waiting: () => state.replaceChildren(say("offline")),
      },
    );

    const { result } = await (await fetch(upload)).json();
    if (result.outcome === "repeated") throw new Error(say("same"));

    state.textContent = say("arrived");
    form.classList.add("arrived");
    for (const part of all("label, small", form)) part.hidden = true;
  } catch (error) {
    bar.hidden = true;
    state.className = "fault";
    state.textContent = (error as Error).message;
    one<HTMLInputElement>("input", form).value = "";
  }
}

for (const form of all(".rescans form")) {
  const input = one<HTMLInputElement>("input", form);
  one("button", form).hidden = true;
  input.addEventListener("change", () => void replace(form, input.files?.[0]));
  onDrop(form, (dropped) => void replace(form, dropped.files[0]));
}
