// The tab's state, and the queue of actions on their way to the server.
// One request is out at a time, so no edit is lost, no reply is late and a drag builds no backlog.
(() => {
  const app = window.seirqc;
  const UNDO_DEPTH = 50;
  const state = { link: "", work: null, ui: {}, undo: [], queue: [] };
  const listeners = [];
  let sending = [];
  let lastUndoStep = null;
  let navigation = null;
  let pageIsMounted;
  const mounted = new Promise((resolve) => (pageIsMounted = resolve));

  const isEdit = (action) => "field" in action;

  function localDate() {
    const now = new Date();
    return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
  }

  function save() {
    document.body.dataset.busy = state.queue.length > 0 || app.isTyping();
    const saved = { ...state, queue: state.queue.filter((action) => !action.content) };
    if (!app.storage.write("sessionStorage", "session", saved))
      app.storage.write("sessionStorage", "session", { ...saved, undo: state.undo.slice(-1) });
  }

  function remember(link) {
    if (link && link !== state.undo.at(-1)) state.undo = [...state.undo, link].slice(-UNDO_DEPTH);
  }

  function start() {
    document.documentElement.lang = app.messages.language();
    const saved = app.storage.read("sessionStorage", "session");
    const view = app.address.viewWithin(saved?.work);
    if (saved?.link === app.address.link()) {
      Object.assign(state, saved, { work: app.address.work() });
    } else if (view) {
      Object.assign(state, saved);
      return navigate({ do: "show_view", view });
    } else {
      Object.assign(state, { link: app.address.link(), work: app.address.work(), undo: saved?.undo ?? [] });
      if (!saved?.unopened) remember(saved?.link);
    }
    send({ do: "refresh" });
  }

  function navigate(action) {
    navigation = action;
    send(action);
  }

  function send(action) {
    const last = state.queue.at(-1);
    const replaces = last && isEdit(action) && last.field === action.field && last.do === action.do;
    if (replaces && !sending.includes(last)) state.queue.pop();
    state.queue.push(action);
    save();
    if (sending.length === 0) drain();
  }

  // Edits travel together. Anything else goes alone, so that undoing it undoes nothing more.
  function nextBatch() {
    const firstOther = state.queue.findIndex((action) => !isEdit(action));
    return state.queue.slice(0, Math.min(firstOther < 0 ? Infinity : Math.max(firstOther, 1), 20));
  }

  function request(actions = []) {
    return {
      link: state.link,
      ui: state.ui,
      actions,
      languages: app.messages.preferredLanguages(),
      today: localDate(),
      address: location.origin + location.pathname,
      can_undo: state.undo.length > 0,
    };
  }

  async function drain() {
    while (state.queue.length > 0) {
      sending = nextBatch();
      if (sending[0].do === "undo" || sending[0].do === "start_afresh") goBack(sending[0]);
      const reply = await app.transport.call("page", request(sending));
      if (!reply) {
        app.messages.setOffline(true);
        await app.transport.beforeRetrying();
        continue;
      }
      await mounted;
      app.messages.setOffline(false);
      state.queue.splice(0, sending.length);
      await accept(reply);
      save();
    }
    sending = [];
  }

  // Done once, when its turn comes. The server then only has to draw.
  function goBack(action) {
    state.link = action.do === "undo" ? (state.undo.pop() ?? state.link) : "";
    state.ui = { unfolded: state.ui.unfolded ?? [] };
    lastUndoStep = null;
    action.do = "refresh";
  }

  async function accept(reply) {
    if (reply.refused) {
      app.messages.toast(reply.refused);
      // What an older release left in this tab must not keep the page blank.
      if (!document.getElementById("header") && Object.keys(state.ui).length > 0) {
        state.ui = {};
        state.queue.push({ do: "refresh" });
      }
      return;
    }
    state.unopened = !reply.link;
    if (reply.link) {
      if (reply.undo_step !== null && (!reply.undo_step || reply.undo_step !== lastUndoStep)) remember(state.link);
      lastUndoStep = reply.undo_step ?? lastUndoStep;
      Object.assign(state, { link: reply.link, ui: reply.ui });
      if (sending[0].do === "open_link" && reply.undo_step !== null) state.work = app.address.work();
      // Until then the address is ahead of the page.
      if (!state.queue.includes(navigation)) app.address.show(state.link, state.work, reply.view);
    }
    // Setting it, even to the same value, has the browser work out every style again.
    if (document.documentElement.lang !== reply.language) document.documentElement.lang = reply.language;
    app.variant = reply.variant;
    document.title = reply.title ?? "seirqc";
    for (const listener of listeners) await listener(reply);
  }

  window.addEventListener("hashchange", () => {
    const [link, view] = [app.address.link(), app.address.viewWithin(state.work)];
    if (view && !state.unopened) return navigate({ do: "show_view", view });
    if (link === state.link) return;
    if (state.unopened) state.link = link;
    navigate(state.unopened || !link ? { do: "refresh" } : { do: "open_link", link });
  });

  app.session = {
    start,
    pageIsMounted,
    send,
    request,
    state,
    isPending: (field) => state.queue.some((action) => action.field === field),
    onReply: (listener) => listeners.push(listener),
  };
})();
