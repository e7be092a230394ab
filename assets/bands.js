// Bands follow the page. Until new ones come, the last stay in place, faded, so that nothing jumps.
(() => {
  const app = window.seirqc;
  let wanted = null;
  let held = null;
  let page, draw;
  let fetching = false;

  const usable = () => (held && wanted && held.subject === wanted.subject ? held : null);

  function apply() {
    const bands = usable();
    const stale = Boolean(wanted) && bands?.signature !== wanted.signature;
    document.body.dataset.bands = stale ? "waiting" : "shown";
    app.charts.setBands(bands && { traces: bands.traces ?? {}, figures: bands.figures ?? {}, stale });
    draw(app.render.filled(page, bands?.slots ?? {}));
  }

  async function fetchLatest() {
    if (fetching) return;
    fetching = true;
    // While edits are on their way, any bands would be out of date on arrival.
    while (wanted && held?.signature !== wanted.signature && app.session.state.queue.length === 0) {
      const asked = wanted;
      const reply = await app.transport.call("bands", { ...app.session.request(), ui: {} });
      if (!reply || reply.later) {
        await app.transport.beforeRetrying();
        continue;
      }
      if (asked.signature !== wanted?.signature || app.session.state.queue.length > 0) continue;
      held = reply.refused ? { ...asked, slots: { "bands-note": reply.refused } } : { ...asked, ...reply };
      apply();
      await app.charts.redraw();
    }
    fetching = false;
  }

  app.bands = {
    // Has `drawPage` draw the reply's page now, and again when its bands come.
    follow(reply, drawPage) {
      [wanted, page, draw] = [reply.bands ?? null, reply.page, drawPage];
      apply();
    },
    fetchLatest,
  };
})();
