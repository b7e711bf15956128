import OpenSeadragon from "openseadragon";
import { all, one } from "./page";

/** Deep zoom in an element made by ui.Viewer. Its still image stays until tiles have loaded. */
export class Viewer {
  readonly dragon: OpenSeadragon.Viewer;
  private opening = 0;

  constructor(private readonly element: HTMLElement) {
    forestallInlineStyle();

    this.dragon = OpenSeadragon({
      element: one(".viewer-stage", element),
      drawer: "canvas",
      showNavigationControl: false,
      maxZoomPixelRatio: 4,
      animationTime: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 0.4,
      visibilityRatio: 0.6,
    });

    this.dragon.canvas.setAttribute("role", "img");
    this.dragon.canvas.setAttribute("aria-label", element.dataset.label ?? "");

    this.dragon.addHandler("tile-loaded", () => element.classList.add("drawn"));
    this.dragon.addHandler("zoom", () => this.showZoom());
    this.dragon.addHandler("open", () => this.showZoom());
    this.keepFitted();

    for (const button of all("[data-zoom]", element)) {
      button.addEventListener("click", () => this.zoom(button.dataset.zoom ?? ""));
    }

    if (element.dataset.service) void this.open(element.dataset.service);
  }

  /** Shows the image of an IIIF service. Tiles come from that same address, whatever name the server has for itself. */
  async open(service: string): Promise<void> {
    const turn = ++this.opening;
    const answer = await fetch(`${service}/info.json`);
    if (!answer.ok || turn !== this.opening) return;

    const info = await answer.json();
    if (turn !== this.opening) return;

    this.element.dataset.service = service;
    this.dragon.open({ tileSource: { ...info, id: new URL(service, location.href).href } });
  }

  /** Does what one of the buttons does: in, out, fit, actual, turn or screen. */
  zoom(how: string): void {
    const { viewport } = this.dragon;

    if (how === "in" || how === "out") viewport.zoomBy(how === "in" ? 1.6 : 1 / 1.6);
    if (how === "fit") viewport.goHome();
    if (how === "actual") viewport.zoomTo(viewport.imageToViewportZoom(1));
    if (how === "turn") viewport.setRotation(viewport.getRotation() + 90, true);
    if (how === "screen")
      void (document.fullscreenElement ? document.exitFullscreen() : this.element.requestFullscreen());

    viewport.applyConstraints();
  }

  /** A picture that fills the viewer goes on filling it when a phone is turned or the whole screen is taken. */
  private keepFitted(): void {
    const { viewport } = this.dragon;
    let fitting = 0;

    this.dragon.addHandler("open", () => {
      fitting = viewport.getHomeZoom();
    });

    this.dragon.addHandler("resize", () => {
      // OpenSeadragon sets a zoom of its own after this event.
      if (Math.abs(viewport.getZoom() / fitting - 1) < 0.001) queueMicrotask(() => viewport.goHome(true));
      fitting = viewport.getHomeZoom();
    });
  }

  private showZoom(): void {
    if (this.dragon.world.getItemCount() !== 1) return;

    const { viewport } = this.dragon;
    one("output", this.element).textContent = `${Math.round(100 * viewport.viewportToImageZoom(viewport.getZoom()))}%`;
  }
}

/** OpenSeadragon adds a style element unless it finds its own, and the content security policy forbids that. */
function forestallInlineStyle(): void {
  const marker = document.createElementNS("urn:platen:inert", "style");
  marker.setAttribute("data-openseadragon-mobile-css", "true");
  document.head.append(marker);
}
