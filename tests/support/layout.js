// Finds what looks broken on a screen: sideways scroll, overlap, cut-off text and missing margins.

/** Runs in the page, and returns a line for each fault. */
export function layoutFaults() {
  const MARGIN_PX = 6;
  const SLACK_PX = 1.5;
  /** Wide by nature, and scrolled on purpose. */
  const MAY_SCROLL = "pre, .scrolls, .manual-screen table, textarea";
  /** These place their own labels, and are cut by their edges as they pan. */
  const DRAWINGS = ".map, .track, .waterfall .picture, svg";
  const faults = new Set();
  const name = (element) => `${element.localName}.${element.classList[0] ?? ""} “${element.textContent.trim().slice(0, 30)}”`;
  const ancestors = (element) => (element && element !== document.body ? [element, ...ancestors(element.parentElement)] : []);
  const isShown = (element) =>
    element.checkVisibility({ visibilityProperty: true }) && !ancestors(element).some((each) => getComputedStyle(each).clipPath.startsWith("inset(50%"));
  const floats = (element) => /fixed|sticky/.test(getComputedStyle(element).position) || element.matches(".popup, .tip");

  /** Each line of text and each control, as `{ element, box, isText }`. */
  const pieces = [];
  const walker = document.createTreeWalker(document.getElementById("app"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const element = walker.currentNode.parentElement;
    if (!walker.currentNode.data.trim() || element.closest(`${DRAWINGS}, select, textarea`) || !isShown(element)) continue;
    if (element.matches("details:not([open])")) continue;
    const range = new Range();
    range.selectNodeContents(walker.currentNode);
    for (const box of range.getClientRects()) if (box.width > SLACK_PX) pieces.push({ element, box, isText: true });
  }
  for (const element of document.querySelectorAll("#app :is(button, .button, select, textarea, input:not(.segments input))")) {
    if (isShown(element) && !element.closest(DRAWINGS)) pieces.push({ element, box: element.getBoundingClientRect(), isText: false });
  }

  if (document.documentElement.scrollWidth > innerWidth) faults.add("sideways scroll: the page");
  for (const element of document.querySelectorAll("#app *")) {
    const scrolls = /auto|scroll/.test(getComputedStyle(element).overflowX) && element.scrollWidth > element.clientWidth + SLACK_PX;
    if (scrolls && !element.matches(MAY_SCROLL)) faults.add(`sideways scroll: ${name(element)}`);
  }

  const pen = document.createElement("canvas").getContext("2d");
  for (const select of [...document.querySelectorAll("#app select")].filter(isShown)) {
    const { fontSize, fontFamily, paddingLeft } = getComputedStyle(select);
    const ARROW_PX = 20;
    pen.font = `${fontSize} ${fontFamily}`;
    const text = select.selectedOptions[0]?.text ?? "";
    if (pen.measureText(text).width > select.clientWidth - parseFloat(paddingLeft) - ARROW_PX) faults.add(`cut off: the option “${text}”`);
  }

  for (const piece of pieces) {
    const { element, isText } = piece;
    const seen = { left: piece.box.left, right: piece.box.right, top: piece.box.top, bottom: piece.box.bottom };
    // A line's box is taller than its letters.
    const leading = isText && !getComputedStyle(element).writingMode.startsWith("vertical") ? 0.2 * piece.box.height : 0;
    seen.top += leading;
    seen.bottom -= leading;
    for (const parent of ancestors(isText ? element : element.parentElement)) {
      const style = getComputedStyle(parent);
      const box = parent.getBoundingClientRect();
      const isOutAcross = seen.left < box.left - SLACK_PX || seen.right > box.right + SLACK_PX;
      const isOutDown = seen.top < box.top - SLACK_PX || seen.bottom > box.bottom + SLACK_PX;
      if (style.display === "contents") continue;
      if (parent.matches("button, .button, .panel, .notice") && style.overflowY === "visible" && (isOutAcross || isOutDown)) {
        faults.add(`cut off: ${name(element)} spills out of ${name(parent)}`);
      }
      if (style.overflowX !== "visible") {
        const isMeant = style.textOverflow === "ellipsis" || parent.matches(MAY_SCROLL);
        if ((isOutAcross && !isMeant) || (isOutDown && style.overflowY === "hidden")) faults.add(`cut off: ${name(element)}`);
        Object.assign(seen, { left: Math.max(seen.left, box.left), right: Math.min(seen.right, box.right) });
        Object.assign(seen, { top: Math.max(seen.top, box.top), bottom: Math.min(seen.bottom, box.bottom) });
      }
      if (style.position === "fixed" || parent.matches(".popup, .tip")) break;
    }
    piece.seen = seen;
    piece.layer = ancestors(element).find(floats);
  }

  const visible = pieces.filter(({ seen }) => seen.right - seen.left > SLACK_PX && seen.bottom - seen.top > SLACK_PX);
  for (const { element, seen } of visible.filter(({ isText }) => isText)) {
    const panel = element.closest(".popup, .panel, .showcase")?.getBoundingClientRect();
    const edges = [{ left: 0, right: innerWidth }, ...(panel ? [panel] : [])];
    if (edges.some(({ left, right }) => seen.left - left < MARGIN_PX || right - seen.right < MARGIN_PX)) faults.add(`no margin: ${name(element)}`);
  }

  visible.sort((a, b) => a.seen.top - b.seen.top);
  visible.forEach((a, index) => {
    for (let next = index + 1; next < visible.length && visible[next].seen.top < a.seen.bottom - SLACK_PX; next++) {
      const b = visible[next];
      const across = Math.min(a.seen.right, b.seen.right) - Math.max(a.seen.left, b.seen.left);
      const isOwnLabel = (control, text) => !control.isText && control.element.contains(text.element);
      // Text that ends in an ellipsis has two boxes.
      if (across > SLACK_PX && a.layer === b.layer && a.element !== b.element && !isOwnLabel(a, b) && !isOwnLabel(b, a)) faults.add(`overlap: ${name(a.element)} and ${name(b.element)}`);
    }
  });
  return [...faults];
}
