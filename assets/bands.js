// Bands follow the central curves. Until new ones come, the last stay in place, faded, so that nothing jumps.
(() => {
  let wanted = {};
  let held = {};
  let asked = null;

  const usable = () => (wanted.bands && held.bands === wanted.bands ? held : {});
  const areCurrent = (bands) => bands.bands === wanted.bands && bands.link === wanted.link;
  const areStale = () => Boolean(wanted.bands) && !areCurrent(held);

  function follow({ bands }) {
    wanted = { bands, link: app.session.state.link };
    document.body.dataset.bands = areStale() ? "waiting" : "shown";
  }

  // While edits are on their way, any bands would be out of date on arrival.
  function ask() {
    if (Date.now() < asked?.giveUpAt || !areStale() || app.session.state.queue.length > 0) return;
    asked = { ...wanted, giveUpAt: Date.now() + 120000 };
    app.set_props("bands-request", { data: { ...app.session.request(), ui: {} } });
  }

  function show(reply) {
    const fits = areCurrent(asked) && app.session.state.queue.length === 0;
    asked = null;
    if (reply.later || !fits) return void setTimeout(ask, reply.later ? 1500 : 0);
    held = { ...wanted, slots: { "bands-note": reply.refused }, ...reply };
    for (const { id, textContent } of document.querySelectorAll(".band-slot"))
      if (textContent || held.slots[id]) app.set_props(id, { children: app.redraws.carriedOver(held.slots[id] ?? null) });
    follow(wanted);
    app.charts.redraw();
  }

  const newerProps = ({ props }) => props.className?.includes("band-slot") && { children: usable().slots?.[props.id] };
  const tracesFor = (chart) =>
    (usable().traces?.[chart] ?? []).map((trace, index) => ({ ...trace, uid: `band${index}`, opacity: areStale() ? 0.35 : 1 }));

  app.bands = { follow, ask, show, newerProps, tracesFor };
})();
