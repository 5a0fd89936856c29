// Keeps one Plotly chart (pages/ui/charts/screen.py) up to date with its figure, its width and the theme.
const WORDS = {
  "Double-click to zoom back out": "Doppelklick setzt die Ansicht zurück",
  "Double-click on legend to isolate one trace": "Doppelklick zeigt nur diese Kurve",
};
const CONFIG = {
  displaylogo: false,
  locale: "de",
  locales: { de: { dictionary: WORDS, format: { decimal: ",", thousands: "\u202f" } } },
  doubleClick: false,
};
const charts = new WeakMap();
let library = null;

// The server gives no lifetime for the file, but its address names its version. A stored error page is replaced.
const load = url => run(url, "force-cache").catch(() => run(url, "reload"));

async function run(url, cache) {
  const response = await fetch(url, { cache });
  if (!response.ok) throw new Error(response.statusText);
  const script = document.createElement("script");
  script.src = URL.createObjectURL(await response.blob());
  await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
  URL.revokeObjectURL(script.src);
  if (!window.Plotly) throw new Error(`${url} is not Plotly`);
  return window.Plotly;
}

function template(node) {
  const style = getComputedStyle(node);
  const [color, background, border, family] = ["text-color", "background-color", "border-color", "font"]
    .map(name => style.getPropertyValue(`--st-${name}`));
  const axis = { title: { font: { size: 13 } }, spikecolor: color, spikethickness: 1 };
  return {
    layout: {
      font: { color, family, size: 12 },
      title: { font: { weight: 600 } },
      paper_bgcolor: background,
      legend: { bgcolor: "rgba(0,0,0,0)" },
      hoverlabel: { bgcolor: background, bordercolor: border, font: { color, family, size: 12 }, namelength: -1 },
      xaxis: axis,
      yaxis: { ...axis, ticklabelstandoff: 2 },
    },
  };
}

function chartIn(parent) {
  const node = parent.appendChild(document.createElement("div"));
  let figure, url, name, drawn = "", config, queue = Promise.resolve();

  async function draw() {
    const Plotly = await (library ??= load(url));
    const look = { width: parent.clientWidth, template: template(parent) }, wanted = figure + JSON.stringify(look);
    if (!look.width || wanted === drawn) return;  // the same chart keeps the user's zoom
    const { data, layout } = JSON.parse(figure);
    const first = !node.data;
    if (first) node.textContent = "";
    drawn = wanted;
    config ??= { ...CONFIG, modeBarButtons: [[{ name: "Als PNG speichern", icon: Plotly.Icons.camera, click: save }, { name: "Ansicht zurücksetzen", icon: Plotly.Icons.home, click: reset }]] };
    await Plotly.react(node, data, { ...layout, ...look }, config);
    if (first) node.on("plotly_doubleclick", reset);
  }

  // A refused entry takes the chart off the page.
  async function save() {
    await window.funkplanerTab.settled();
    await queue;
    if (node.isConnected) window.Plotly.downloadImage(node, { format: "png", filename: name, scale: 2 });
  }

  // Plotly's own reset returns to the axes of the first figure that it drew here.
  function reset() {
    drawn = "";
    update();
  }

  // An old chart must never stand beside new figures.
  function fail(error) {
    console.error(error);
    window.Plotly?.purge(node);
    node.textContent = "Das Diagramm lässt sich nicht zeichnen. Bitte die Seite neu laden.";
    drawn = "";
    library = null;
  }

  const update = () => queue = queue.then(draw).catch(fail);
  const resizing = new ResizeObserver(update);
  resizing.observe(parent);
  return {
    show(data) {
      ({ figure, library: url, name } = data);
      update();
    },
    remove() {
      if (node.isConnected) return;
      resizing.disconnect();
      charts.delete(parent);
      queue.then(() => window.Plotly?.purge(node));
    },
  };
}

export default function ({ parentElement, data }) {
  if (!charts.has(parentElement)) charts.set(parentElement, chartIn(parentElement));
  const chart = charts.get(parentElement);
  chart.show(data);
  return chart.remove;
}
