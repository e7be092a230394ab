// Gives each graph its new figure, with any bands and zoom: those in sight at once, and the rest when the user pauses.
(() => {
  const PAUSE_MS = 250;
  const BLANK = { data: [], layout: { xaxis: { visible: false }, yaxis: { visible: false } } };
  const [wanted, drawn] = [new Map(), new Map()];
  let timer, zoom;
  let rounds = 0;

  const idOf = (chart) => ({ type: "graph", chart });
  const frameOf = (chart) => document.getElementById(`chart-${chart}`);
  const charts = () => [...document.querySelectorAll(".plot:has(.canvas)")].map(({ id }) => id.replace("chart-", ""));
  // Charts that span the same dates zoom together.
  const spanOf = ({ layout }) => (layout.xaxis?.type === "date" ? String(layout.xaxis.range) : null);

  function figureOf(chart) {
    const [span, shades] = [spanOf(wanted.get(chart)), app.bands.tracesFor(chart)];
    const { data, layout } = structuredClone(wanted.get(chart));
    if (shades.length > 0) {
      const { range, type } = layout.yaxis;
      const top = shades.flatMap((shade) => shade.y).reduce((a, b) => Math.max(a, b ?? 0), 0) * 1.04;
      // A band far above the curves is cut off, where showing it all would flatten them.
      range[1] = Math.max(range[1], type === "log" ? Math.log10(top) : Math.min(top, 2.2 * range[1]));
    }
    if (span && span === zoom?.span) layout.xaxis.range = [...zoom.range];
    if (span) layout.xaxis.uirevision = String(layout.xaxis.range);
    // On a touch screen a drag has to scroll the page.
    if (!span || matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    return { data: [...shades, ...data], layout };
  }

  // The chart's figure, unless it has that one already.
  function nextFigure(chart) {
    const figure = figureOf(chart);
    const signature = JSON.stringify(figure);
    if (drawn.get(chart) === signature) return null;
    drawn.set(chart, signature);
    return figure;
  }

  function newerProps({ props: { id, figure } }) {
    if (id.type !== "graph") return;
    wanted.set(id.chart, figure);
    const live = app.redraws.liveProps(id)?.figure;
    if (!live) drawn.delete(id.chart);
    // The first chart in sight comes with the figures beside it. The rest would keep both waiting.
    const first = live && id.chart === charts().find(inSight);
    return { figure: (first && nextFigure(id.chart)) || live || structuredClone(BLANK) };
  }

  function draw(chart) {
    const frame = frameOf(chart);
    if (!frame) return null;
    const figure = nextFigure(chart);
    if (figure) app.set_props(idOf(chart), { figure });
    frame.parentElement.classList.toggle("zoomed", spanOf(wanted.get(chart)) === zoom?.span);
    app.chartTools.refreshTable(frame, drawn.get(chart));
    return figure;
  }

  function inSight(chart) {
    const { top, bottom } = frameOf(chart).getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  const painted = () => new Promise((done) => (document.hidden ? setTimeout(done) : requestAnimationFrame(() => setTimeout(done))));

  async function redraw() {
    const round = ++rounds;
    document.body.dataset.drawn = false;
    clearTimeout(timer);
    await painted();
    for (const chart of charts().filter(inSight)) if (draw(chart)) await painted();
    if (round === rounds) timer = setTimeout(drawNext, PAUSE_MS);
  }

  function drawNext() {
    if (document.querySelector(".dash-graph--pending") || charts().some(draw)) timer = setTimeout(drawNext, 10);
    else document.body.dataset.drawn = true;
  }

  function zoomed() {
    for (const { id, value } of app.callback_context.inputs_list[0]) {
      if (!Object.keys(value ?? {}).some((key) => key.startsWith("xaxis.range"))) continue;
      const { range } = frameOf(id.chart).querySelector(".js-plotly-plot").layout.xaxis;
      setZoom({ span: spanOf(wanted.get(id.chart)), range: [...range] });
      app.set_props(id, { relayoutData: null });
    }
  }

  function setZoom(next) {
    zoom = next;
    redraw();
  }

  document.addEventListener("dblclick", ({ target }) => target.closest?.(".canvas") && setZoom(null));
  window.addEventListener("scroll", () => document.body.dataset.drawn === "true" || redraw(), { passive: true });
  window.addEventListener("beforeprint", () => {
    charts().forEach(draw);
    // So that a chart scales to the paper.
    for (const svg of document.querySelectorAll(".main-svg")) svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  });
  window.addEventListener("afterprint", () => document.querySelectorAll(".main-svg").forEach((svg) => svg.removeAttribute("viewBox")));

  app.charts = { newerProps, redraw, zoomed, setZoom, figureIn: (frame) => figureOf(frame.id.replace("chart-", "")) };
})();
