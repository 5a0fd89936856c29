// HTML whose elements with a data-value report a click (pages/ui/interference/clickable.py).
export default function ({ data, parentElement, setTriggerValue }) {
  const node = parentElement.querySelector(".fp-clickable") ?? parentElement.appendChild(document.createElement("div"));
  node.className = "fp-clickable";
  if (node.shown !== data) {
    const scrolled = node.querySelector(".fp-long")?.scrollTop;
    const focused = node.contains(document.activeElement) && document.activeElement.closest("[data-value]")?.dataset.value;
    node.innerHTML = node.shown = data;
    if (scrolled) node.querySelector(".fp-long")?.scrollTo(0, scrolled);
    const again = focused && node.querySelector(`[data-value="${focused}"]`);
    if (again) (again.querySelector("button") ?? again).focus({ preventScroll: true });
  }
  node.onclick = event => {
    const value = event.target.closest("[data-value]")?.dataset.value;
    if (value) setTriggerValue("chosen", value);
  };
}
