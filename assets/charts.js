// Draws figures into their frames: those in sight at once, and the rest when the user pauses.
(() => {
  const app = window.seirqc;
  const PAUSE_MS = 250;
  const drawn = new WeakMap();
  let figures = {};
  let bands = null;
  let backgroundTimer;
  let turns = 0;
  const plotlyLoaded = new Promise((resolve) => document.getElementById("plotly").addEventListener("load", resolve));
  // Charts that span the same dates zoom together.
  let zoom = null;

  const frames = () => [...document.querySelectorAll(".plot")].filter((frame) => frame.dataset.chart in figures);
  const spanOf = (figure) => (figure.layout.xaxis?.type === "date" ? String(figure.layout.xaxis.range) : null);

  // A chart's figure, with any bands beneath it.
  function figureOf(key) {
    const figure = bands?.figures[key] ?? figures[key];
    const shades = bands?.traces[key] ?? [];
    if (shades.length === 0) return figure;
    const axis = figure.layout.yaxis;
    const top = shades.flatMap((shade) => shade.y).reduce((a, b) => Math.max(a, b ?? 0), 0) * 1.04;
    // A band far above the curves is cut off, where showing it all would flatten them.
    const reach = axis.type === "log" ? Math.log10(top) : Math.min(top, 2.2 * axis.range[1]);
    return {
      ...figure,
      data: [...shades.map((shade, index) => ({ ...shade, uid: `band${index}`, opacity: bands.stale ? 0.35 : 1 })), ...figure.data],
      layout: { ...figure.layout, yaxis: { ...axis, range: [axis.range[0], Math.max(axis.range[1], reach)] } },
    };
  }

  function config() {
    const locale = `seirqc${app.variant.replace("-", "")}`;
    return {
      displayModeBar: false,
      showSendToCloud: false,
      showTips: false,
      typesetMath: false,
      doubleClick: false,
      locale,
      locales: { [locale]: app.languages[app.variant].plotly },
    };
  }

  function layoutOf(figure, frame) {
    const layout = structuredClone(figure.layout);
    layout.font.family = getComputedStyle(document.body).fontFamily;
    layout.width = frame.clientWidth;
    if (zoom && zoom.span === spanOf(figure)) layout.xaxis.range = [...zoom.range];
    if (spanOf(figure)) layout.xaxis.uirevision = String(layout.xaxis.range);
    // On a touch screen a drag has to scroll the page.
    if (!spanOf(figure) || matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    return layout;
  }

  function draw(frame) {
    const figure = figureOf(frame.dataset.chart);
    const layout = layoutOf(figure, frame);
    const signature = JSON.stringify([figure.data, layout, app.variant]);
    if (drawn.get(frame) === signature) return false;
    drawn.set(frame, signature);
    const canvas = frame.querySelector(".canvas") ?? newCanvas(frame);
    layout.uirevision = frame.dataset.chart;
    canvas.setAttribute("aria-label", `${figure.title}. ${figure.summary}`);
    frame.closest(".chart").classList.toggle("zoomed", Boolean(zoom) && zoom.span === spanOf(figure));
    Plotly.react(canvas, structuredClone(figure.data), layout, config());
    canvas.removeAllListeners("plotly_relayout");
    canvas.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => key.startsWith("xaxis.range")))
        setZoom({ span: spanOf(figure), range: [...canvas.layout.xaxis.range] });
    });
    canvas.removeAllListeners("plotly_click");
    if (figure.click) canvas.on("plotly_click", ({ points: [{ x, y }] }) => app.session.send({ ...figure.click, x, y }));
    for (const svg of canvas.querySelectorAll(".main-svg")) svg.setAttribute("viewBox", `0 0 ${layout.width} ${layout.height}`);
    app.chartTables.refresh(frame, figure);
    return true;
  }

  const canvases = new Set();
  function newCanvas(frame) {
    const canvas = Object.assign(document.createElement("div"), { className: "canvas", role: "img" });
    canvas.addEventListener("dblclick", () => setZoom(null));
    frame.append(canvas);
    canvases.add(canvas);
    return canvas;
  }

  function setZoom(next) {
    zoom = next;
    setTimeout(redraw);
  }

  function inSight(frame) {
    const { top, bottom } = frame.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  // Whatever else waits for the page, such as a newer reply, goes before the next chart.
  const afterOtherWork = (work) => window.scheduler?.postTask(work, { priority: "background" }) ?? setTimeout(work);
  const painted = () =>
    new Promise((resolve) => (document.hidden ? setTimeout(resolve) : requestAnimationFrame(() => afterOtherWork(resolve))));

  // Resolves when every chart in sight is painted. Each is shown as soon as it is ready.
  async function redraw() {
    const turn = ++turns;
    document.body.dataset.drawn = false;
    clearTimeout(backgroundTimer);
    if (!window.Plotly) await plotlyLoaded;
    for (const frame of frames().filter(inSight)) {
      if (frame.isConnected && frame.dataset.chart in figures && draw(frame)) await painted();
    }
    if (turn === turns) backgroundTimer = setTimeout(drawNext, PAUSE_MS);
  }

  function drawNext() {
    if (frames().some(draw)) backgroundTimer = setTimeout(drawNext, 10);
    else document.body.dataset.drawn = true;
  }

  function show(fresh) {
    figures = fresh;
    for (const canvas of canvases) {
      if (canvas.isConnected) continue;
      Plotly.purge(canvas);
      canvases.delete(canvas);
    }
    return redraw();
  }

  async function savePng(frame) {
    draw(frame);
    const { title } = figureOf(frame.dataset.chart);
    const { data, layout } = frame.querySelector(".canvas");
    const text = `${title} · ${document.title}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const height = Math.max(layout.height + 60, layout.showlegend ? 520 + 12 * data.length : 0);
    const titled = {
      ...structuredClone(layout),
      width: 1000,
      height,
      margin: { ...layout.margin, t: 56, b: 50 },
      legend: { ...layout.legend, y: -0.13, yanchor: "top" },
      title: { text, x: 0.02, y: 1 - 16 / height, yanchor: "top", font: { size: 18, color: "#1b2733" } },
    };
    const url = await Plotly.toImage({ data, layout: titled, config: config() }, { format: "png", width: 1000, height, scale: 2 });
    app.files.save({ name: `seirqc-${frame.dataset.chart}.png`, type: "image/png", content: url.split(",")[1] });
  }

  document.addEventListener("click", ({ target }) => {
    const tool = target.closest?.("[data-chart-tool]");
    const frame = tool?.closest(".chart").querySelector(".plot");
    if (!frame) return;
    if (tool.dataset.chartTool === "png") savePng(frame);
    if (tool.dataset.chartTool === "reset") setZoom(null);
    if (tool.dataset.chartTool === "table") app.chartTables.toggle(frame, figureOf(frame.dataset.chart), tool);
  });
  window.addEventListener("beforeprint", () => frames().forEach(draw));
  window.addEventListener("resize", redraw);
  window.addEventListener("scroll", () => document.body.dataset.drawn === "true" || redraw(), { passive: true });

  app.charts = { show, redraw, setBands: (fresh) => (bands = fresh) };
})();
