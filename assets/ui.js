// Turns typing, dragging and clicks into actions, and replies into the page.
(() => {
  const app = window.seirqc;
  const TYPING_PAUSE_MS = 600;
  let typing = null;
  let editedBox = null;
  let draggedField = null;

  app.isTyping = () => typing !== null;

  function commitTyping() {
    if (!typing) return;
    const { box, timer } = typing;
    clearTimeout(timer);
    typing = null;
    app.session.send({ do: box.dataset.sends, field: box.dataset.field, text: box.value });
  }

  // While the user is at work on a control, the server's idea of its value is behind.
  function isBusy(props) {
    const field = props["data-field"] ?? props.id.field;
    if (!field) return false;
    if (props.id === editedBox?.id && editedBox === document.activeElement) return true;
    if (props.id.widget === "slide") return field === draggedField || app.session.isPending(field);
    return app.session.state.queue.some((action) => action.field === field && action.do !== "slide");
  }

  document.addEventListener("input", ({ target: box }) => {
    if (!box.dataset.sends) return;
    if (typing?.box !== box) commitTyping();
    clearTimeout(typing?.timer);
    editedBox = box;
    typing = { box, timer: setTimeout(commitTyping, TYPING_PAUSE_MS) };
    document.body.dataset.busy = true;
  });

  // Leaving the box lets the reply show the value as it was understood.
  function finishTyping(event) {
    if (event.target !== editedBox) return;
    editedBox = null;
    if (typing) commitTyping();
    else app.session.send({ do: "refresh" });
  }
  document.addEventListener("focusout", finishTyping);
  document.addEventListener("keydown", (event) => event.key === "Enter" && finishTyping(event));
  window.addEventListener("pagehide", commitTyping);

  document.addEventListener("pointerdown", ({ target }) => {
    draggedField = target.closest?.("[data-slider]")?.dataset.slider ?? null;
  });
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => (draggedField = null));

  // A slider is watched in the DOM: a Dash callback would report each move a frame or two later.
  new MutationObserver((changes) => {
    for (const { target: thumb } of changes) {
      const field = thumb.closest("[data-slider]")?.dataset.slider;
      const value = Number(thumb.getAttribute("aria-valuenow"));
      if (!field || !app.render.isUsersChange({ type: "slider", widget: "slide", field }, value)) continue;
      commitTyping();
      app.session.send({ do: "slide", field, value });
    }
  }).observe(document.body, { subtree: true, attributeFilter: ["aria-valuenow"] });

  function controlChanged() {
    for (const { id, value } of window.dash_clientside.callback_context.inputs_list[0]) {
      if (!app.render.isUsersChange(id, value)) continue;
      const { widget, field } = id;
      commitTyping();
      if (widget in LOCAL_ACTIONS) LOCAL_ACTIONS[widget]({ field, text: value });
      else if (id.type === "dialog") app.session.send({ do: widget });
      else if (!field) app.session.send({ do: widget, value });
      else app.session.send({ do: widget, field, text: value ?? "" });
      const calendar = `calendar-${widget}-${field}`.replaceAll(".", "-");
      if (app.render.liveProps(calendar)) window.dash_clientside.set_props(calendar, { opened: false });
    }
  }

  const LOCAL_ACTIONS = {
    print: () => window.print(),
    share: () => app.files.share(),
    pick_file: ({ then }) => app.files.choose(".json", (file) => app.files.deliver(file, then)),
    pick_data: () => app.files.choose("", (file) => app.uploads.open(file)),
    read_pasted: () => app.uploads.openPasted(),
    read_with: (action) => app.uploads.answer(action),
    job: (action) => app.jobs.run(action),
    language({ language }) {
      app.storage.write("localStorage", "language", language);
      app.session.send({ do: "refresh" });
    },
  };

  document.addEventListener("click", (event) => {
    const { action, drawer, focus } = event.target.closest?.("[data-action], [data-drawer], [data-focus]")?.dataset ?? {};
    if (drawer) app.focus.toggleDrawer(drawer === "open");
    if (focus) document.getElementById(focus).focus();
    if (!action) return;
    const message = JSON.parse(action);
    commitTyping();
    if (message.do in LOCAL_ACTIONS) return LOCAL_ACTIONS[message.do](message);
    // Until the page is redrawn, a position in a list may no longer mean what it shows.
    const shifted = app.session.state.queue.some((queued) => /^(remove|undo)/.test(queued.do));
    const secondOfTwo = event.detail > 1 && message.do.startsWith("remove");
    if (secondOfTwo || (shifted && "index" in message)) return;
    app.session.send(message);
  });

  // The controls take as long to build as all the rest, so on a first visit the results do not wait for them.
  async function showResultsFirst({ page, figures }) {
    app.render.show(app.render.filled(page, { side: [] }), isBusy);
    await null;
    await app.charts.show(figures);
  }

  app.session.onReply(async (reply) => {
    await app.render.prepare(reply.page);
    if (reply.figures && window.Plotly && !document.getElementById("header")) await showResultsFirst(reply);
    const focused = document.activeElement;
    const view = document.querySelector(".view")?.id;
    app.bands.follow(reply, (page) => app.render.show(page, isBusy));
    if (reply.download) app.files.save(reply.download);
    // React applies what it was given in a microtask, which is ahead of this one.
    await null;
    if (view && view !== document.querySelector(".view")?.id) window.scrollTo(0, 0);
    app.focus.restore(focused, reply.focus);
    // Bands are asked for once the curves are painted, so as not to compete with them.
    app.charts.show(reply.figures ?? {}).then(app.bands.fetchLatest);
  });

  window.dash_clientside = { ...window.dash_clientside, seirqc: { mounted: () => void setTimeout(app.session.pageIsMounted), controlChanged } };
  // The first request goes out while the rest of the scripts are still loading.
  app.session.start();
})();
