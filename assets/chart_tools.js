// A chart's buttons: its numbers as a table in its place, and its picture as a file.
(() => {
  function element(tag, properties, children = []) {
    const created = Object.assign(document.createElement(tag), properties);
    created.append(...children);
    return created;
  }

  // A header, then one row for each date on which any trace has a value.
  function datedRows({ data }) {
    const traces = [...data.filter((trace) => trace.meta === undefined), ...data.filter((trace) => trace.meta)];
    const { decimal, thousands, shortMonths } = app.messages.format();
    const rows = new Map();
    traces.forEach(({ x, x0, dx, y, yhoverformat = ",.0f" }, column) => {
      const style = yhoverformat.endsWith("%") ? "percent" : "decimal";
      const english = new Intl.NumberFormat("en", { style, maximumFractionDigits: Number(/\.(\d)/.exec(yhoverformat)[1]) });
      y.forEach((value, index) => {
        if (value === null) return;
        const time = x ? Date.parse(x[index]) : Date.parse(x0) + index * dx;
        if (!rows.has(time)) rows.set(time, traces.map(() => ""));
        rows.get(time)[column] = english.format(value).replace(/[.,]/g, (mark) => (mark === "." ? decimal : thousands));
      });
    });
    const dateText = (day) => `${day.getUTCDate()} ${shortMonths[day.getUTCMonth()]} ${day.getUTCFullYear()}`;
    const names = traces.map(({ meta, name }) => meta ?? name.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&"));
    return [[app.messages.text("date"), ...names], ...[...rows].sort(([a], [b]) => a - b).map(([time, cells]) => [dateText(new Date(time)), ...cells])];
  }

  // Years of rows are too many to be Dash components, each of which every later update would visit.
  function refreshTable(frame, signature = "") {
    const holder = frame.querySelector(".chart-table");
    if (!holder || holder.signature === signature) return;
    const figure = app.charts.figureIn(frame);
    const { title, summary, table } = figure.layout.meta;
    const [header, ...rows] = table ?? datedRows(figure);
    const head = element("tr", {}, header.map((text) => element("th", { scope: "col" }, [text])));
    const body = rows.map((row) => element("tr", {}, row.map((text, column) => (column ? element("td", {}, [text]) : element("th", { scope: "row" }, [text])))));
    const content = element("table", { className: "numbers" }, [element("thead", {}, [head]), element("tbody", {}, body)]);
    Object.assign(holder, { ariaLabel: title, signature }).replaceChildren(element("p", { className: "hint" }, [summary]), content);
  }

  function toggleTable(frame, button) {
    const holder = frame.querySelector(".chart-table");
    button.ariaPressed = !holder;
    if (holder) return holder.remove();
    frame.append(element("div", { className: "chart-table", tabIndex: 0, role: "group" }));
    refreshTable(frame);
  }

  function savePng(frame) {
    const { data, layout } = app.charts.figureIn(frame);
    const shown = frame.querySelector(".js-plotly-plot").data;
    for (const trace of data) trace.visible = shown.find(({ uid, name }) => (uid ?? name) === (trace.uid ?? trace.name))?.visible ?? true;
    const text = `${layout.meta.title} · ${document.title}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const height = Math.max(layout.height + 60, layout.showlegend ? 520 + 12 * data.length : 0);
    layout.title = { text, x: 0.02, y: 1 - 16 / height, yanchor: "top", font: { size: 18, color: "#1b2733" } };
    Object.assign(layout.margin, { t: 56, b: 50 });
    Object.assign(layout.legend, { y: -0.13, yanchor: "top" });
    const { config } = app.redraws.liveProps(JSON.parse(frame.querySelector(".dash-graph").id));
    Plotly.downloadImage({ data, layout, config }, { format: "png", width: 1000, height, scale: 2, filename: frame.id.replace("chart", "seirqc") });
  }

  const TOOLS = { png: savePng, table: toggleTable, reset: () => app.charts.setZoom(null) };

  document.addEventListener("click", async ({ target }) => {
    const button = target.closest?.("[data-chart-tool]");
    const frame = button?.closest(".chart").querySelector(".plot");
    // On a first visit, the buttons come before plotly.js.
    while (frame?.isConnected && !frame.querySelector(".js-plotly-plot")) await app.jobs.pause(100);
    if (frame?.isConnected) TOOLS[button.dataset.chartTool](frame, button);
  });

  app.chartTools = { refreshTable };
})();
