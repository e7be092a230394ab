// Bands follow the page. Until new ones come, the last stay in place, faded, so that nothing jumps.
(() => {
  const app = window.seirqc;
  let wanted = null;
  let held = null;
  let fetching = false;

  const usable = () => (held && wanted && held.subject === wanted.subject ? held : null);

  function apply() {
    const bands = usable();
    const stale = Boolean(wanted) && bands?.signature !== wanted.signature;
    document.body.dataset.bands = stale ? "waiting" : "shown";
    for (const { id } of document.querySelectorAll(".band-slot")) {
      const children = bands?.slots?.[id] ?? null;
      const live = app.render.liveProps(id);
      if (live && JSON.stringify(live.children ?? null) !== JSON.stringify(children))
        window.dash_clientside.set_props(id, { children: structuredClone(children) });
    }
    app.charts.setBands(bands && { traces: bands.traces ?? {}, figures: bands.figures ?? {}, stale });
  }

  async function fetchLatest() {
    if (fetching) return;
    fetching = true;
    // While edits are on their way, any bands would be out of date on arrival.
    while (wanted && held?.signature !== wanted.signature && app.session.state.queue.length === 0) {
      const asked = wanted;
      let reply;
      try {
        reply = await app.transport.call("bands", { ...app.session.request(), ui: {} });
      } catch (failure) {
        if (failure instanceof app.transport.Unreachable) {
          await new Promise((resolve) => setTimeout(resolve, 1500));
          continue;
        }
        reply = { refused: app.messages.text("failed") };
      }
      if (asked.signature !== wanted?.signature) continue;
      held = reply.refused ? { ...asked, slots: { "bands-note": reply.refused } } : { ...asked, ...reply };
      apply();
      app.charts.redraw();
    }
    fetching = false;
  }

  app.bands = {
    // Called once the page is in place and before its charts are drawn.
    follow(reply) {
      wanted = reply.bands ?? null;
      apply();
      fetchLatest();
    },
  };
})();
