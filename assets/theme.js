// Chooses the light or the dark theme. It runs before the first paint, so that the other theme never flashes.
{
  const root = document.documentElement;
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

  /** The page sets the attribute once it has loaded. Until then, the stored settings say. */
  const choice = () => {
    try {
      return root.dataset.themeChoice ?? JSON.parse(localStorage.getItem("aprs-studio.settings.1") ?? "{}").theme;
    } catch {
      return undefined;
    }
  };

  const apply = () => {
    const isDark = choice() === "dark" || (choice() !== "light" && systemIsDark.matches);
    root.dataset.theme = isDark ? "dark" : "light";
    // Canvases have to be painted again.
    dispatchEvent(new Event("themechange"));
  };

  apply();
  systemIsDark.addEventListener("change", apply);
  new MutationObserver(apply).observe(root, { attributeFilter: ["data-theme-choice"] });
}
