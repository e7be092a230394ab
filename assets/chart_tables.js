// Any chart's numbers as a table, in the chart's place.
(() => {
  const app = window.seirqc;

  function element(tag, properties, children = []) {
    const created = Object.assign(document.createElement(tag), properties);
    created.append(...children);
    return created;
  }

  const unescaped = (text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

  function numberFormat(d3Format = ",.0f") {
    const digits = Number(/\.(\d)/.exec(d3Format)[1]);
    const style = d3Format.endsWith("%") ? "percent" : "decimal";
    const english = new Intl.NumberFormat("en", { style, maximumFractionDigits: digits });
    const { decimal, thousands } = app.languages[app.variant].plotly.format;
    return (value) => english.format(value).replace(/[.,]/g, (mark) => (mark === "." ? decimal : thousands));
  }

  // A header, then one row for each date on which any trace has a value.
  function datedRows(figure) {
    const listed = figure.data.filter((trace) => trace.meta !== "");
    const traces = [...listed.filter((trace) => !trace.meta), ...listed.filter((trace) => trace.meta)];
    const months = app.languages[app.variant].plotly.format.shortMonths;
    const rows = new Map();
    traces.forEach((trace, column) => {
      const format = numberFormat(trace.yhoverformat);
      trace.y.forEach((value, index) => {
        if (value === null) return;
        const time = trace.x ? Date.parse(trace.x[index]) : Date.parse(trace.x0) + index * trace.dx;
        if (!rows.has(time)) rows.set(time, traces.map(() => ""));
        rows.get(time)[column] = format(value);
      });
    });
    const dateText = (day) => `${day.getUTCDate()} ${months[day.getUTCMonth()]} ${day.getUTCFullYear()}`;
    const body = [...rows].sort(([a], [b]) => a - b).map(([time, cells]) => [dateText(new Date(time)), ...cells]);
    return [[app.messages.text("date"), ...traces.map((trace) => trace.meta ?? unescaped(trace.name))], ...body];
  }

  function fill(holder, figure) {
    const [header, ...rows] = figure.table ?? datedRows(figure);
    const head = element("tr", {}, header.map((text) => element("th", { scope: "col" }, [text])));
    const body = rows.map(([first, ...rest]) =>
      element("tr", {}, [element("th", { scope: "row" }, [first]), ...rest.map((text) => element("td", {}, [text]))]),
    );
    holder.ariaLabel = figure.title;
    holder.replaceChildren(
      element("p", { className: "hint" }, [figure.summary]),
      element("table", { className: "numbers" }, [element("thead", {}, [head]), element("tbody", {}, body)]),
    );
  }

  function refresh(frame, figure) {
    const holder = frame.querySelector(".chart-table");
    if (holder) fill(holder, figure);
  }

  function toggle(frame, figure, button) {
    const holder = frame.querySelector(".chart-table");
    button.ariaPressed = !holder;
    if (holder) return holder.remove();
    frame.append(element("div", { className: "chart-table", tabIndex: 0, role: "group" }));
    refresh(frame, figure);
  }

  app.chartTables = { refresh, toggle };
})();
