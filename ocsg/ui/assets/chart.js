// Draws a Plotly figure and updates it in place. Streamlit's own chart is rebuilt whenever its
// data changes, which makes a live plot blink and lose its zoom.

function plotly(address) {
  window.ocsgPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(address, document.baseURI);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.ocsgPlotly = undefined;
      reject(new Error("The chart library did not load."));
    };
    document.head.append(script);
  });
  return window.ocsgPlotly;
}

// Only colour attributes are swapped: a user's name may look like a colour.
function recoloured(json, swaps) {
  return JSON.parse(json, (key, value) =>
    typeof value === "string" && key.endsWith("color") && swaps[value] ? swaps[value] : value,
  );
}

function download(Plotly, plot, format) {
  const { data, layout } = JSON.parse(plot.ocsg.figure);
  // The page's web font does not travel with an image, and a wider stand-in would overprint.
  const font = { ...layout.font, family: "Arial, sans-serif" };
  Plotly.downloadImage(
    { data, layout: { ...layout, font, paper_bgcolor: "white" } },
    {
      format,
      filename: plot.ocsg.name,
      width: Math.max(plot.clientWidth, 640),
      height: layout.height,
      scale: format === "png" ? 2 : 1,
    },
  );
}

function draw(Plotly, plot) {
  if (!plot.isConnected || !plot.clientWidth) return;
  const theme = getComputedStyle(plot);
  const { figure, ink, paper, revision } = plot.ocsg;
  const { data, layout } = recoloured(figure, {
    [ink]: theme.getPropertyValue("--st-text-color").trim(),
    [paper]: theme.getPropertyValue("--st-background-color").trim(),
  });
  plot.buttons ??= ["png", "svg"].map((format) => ({
    name: format,
    title: `Download as ${format.toUpperCase()}`,
    icon: format === "png" ? Plotly.Icons.camera : Plotly.Icons.disk,
    click: () => download(Plotly, plot, format),
  }));
  Plotly.react(
    plot,
    data,
    { ...layout, width: plot.clientWidth, uirevision: revision },
    { displaylogo: false, showTips: false, scrollZoom: false, modeBarButtons: [plot.buttons] },
  );
  listen(plot);
}

// Plotly reports clicks on points, but not on the names along an axis.
function listen(plot) {
  if (plot.listening || !plot.on) return;
  plot.listening = true;
  const report = (axis, x, y) => {
    const panel = Number(axis.slice(1) || 1) - 1; // The axes are x, x2, x3...
    if (plot.ocsg.clickable) plot.report("click", { panel, x, y });
  };
  plot.on("plotly_click", ({ points: [point] }) => report(point.data.xaxis ?? "x", point.x, point.y));
  plot.addEventListener("click", ({ target }) => {
    const tick = target.closest("g[class$='tick']");
    const axis = tick?.getAttribute("class").match(/^(x\d*)tick$/)?.[1];
    if (axis) report(axis, tick.__data__.x, null);
  });
}

export default function ({ data, parentElement, setTriggerValue }) {
  let frame = parentElement.querySelector(".ocsg-chart");
  if (!frame) {
    frame = Object.assign(document.createElement("div"), { className: "ocsg-chart" });
    frame.append(document.createElement("div"));
    frame.setAttribute("role", "figure");
    parentElement.append(frame);
  }
  const plot = frame.firstChild;
  frame.setAttribute("aria-label", data.description);
  plot.style.height = `${data.height}px`;
  plot.style.minWidth = `${data.min_width}px`;
  plot.style.maxWidth = data.max_width ? `${data.max_width}px` : "";
  plot.ocsg = data;
  plot.report = setTriggerValue;
  frame.classList.toggle("ocsg-clickable", data.clickable);
  plotly(data.library).then(
    (Plotly) => {
      draw(Plotly, plot);
      plot.watcher ??= new ResizeObserver(() => {
        if (plot.layout?.width !== plot.clientWidth) draw(Plotly, plot);
      });
      plot.watcher.observe(plot);
    },
    (error) => (plot.textContent = `${error.message} Refresh the page.`),
  );
  return () => {
    plot.watcher?.disconnect();
    // Later, since a drawing or a hover that is under way would trip over the purge.
    setTimeout(() => plot.isConnected || window.Plotly?.purge(plot), 2000);
  };
}
