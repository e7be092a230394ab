// Turns typing, dragging and clicks into actions for the queue.
(() => {
  const TYPING_PAUSE_MS = 600;
  const CHOSEN = { slider: "value", control: "value", switch: "checked", dialog: "opened" };
  // Dash also reports a control that was only redrawn, so each one's last known value is kept.
  const known = new Map();
  let typing, editedBox, draggedField;

  const keyOf = (id) => dash_component_api.stringifyId(id);
  const isNews = (id, value) => known.has(keyOf(id)) && known.get(keyOf(id)) !== (value ?? null);

  const LOCAL_ACTIONS = {
    print: () => window.print(),
    share: () => app.files.share(),
    pick_file: ({ then }) => app.files.choose(".json", (file) => app.files.deliver(file, then)),
    pick_data: () => app.files.choose("", app.uploads.open),
    read_pasted: () => app.uploads.openPasted(),
    read_with: (action) => app.uploads.answer(action),
    job: (action) => app.jobs.start(action),
    language: ({ language }) => (app.storage.write("localStorage", "language", language), perform({ do: "refresh" })),
  };

  function perform(action) {
    commitTyping();
    (LOCAL_ACTIONS[action.do] ?? app.session.send)(action);
  }

  function changed() {
    for (const { id, value } of app.callback_context.inputs_list.flat().filter(({ id, value }) => isNews(id, value))) {
      known.set(keyOf(id), value ?? null);
      const { type, field, widget } = id;
      const said = type === "dialog" ? {} : !field ? { value } : type === "slider" ? { field, value } : { field, text: value ?? "" };
      perform({ do: widget, ...said });
      const calendar = `calendar-${widget}-${field}`.replaceAll(".", "-");
      if (app.redraws.liveProps(calendar)) app.set_props(calendar, { opened: false });
    }
  }

  // While the user is at work on a control, the server's idea of its value is behind.
  function newerProps({ type, props }) {
    const [live, prop, field] = [app.redraws.liveProps(props.id), CHOSEN[props.id.type], props["data-field"] ?? props.id.field];
    if (type === "Popover") return { opened: live?.opened };
    const queued = app.session.state.queue.some((action) => action.do === (props.id.widget ?? props["data-sends"]) && (action.field ?? "") === field);
    const held = props.id === editedBox?.id || (type === "Slider" && field === draggedField);
    if (live && (queued || held || (prop && isNews(props.id, live[prop]))))
      return type === "Slider" ? { value: live.value, min: live.min, max: live.max } : { [prop ?? "value"]: live[prop ?? "value"] };
    if (prop) known.set(keyOf(props.id), props[prop] ?? null);
  }

  // Text is read from the box itself. Dash's `debounce` would hold it back from a click or a reload that follows at once.
  function commitTyping() {
    if (!typing) return false;
    const { box, timer } = typing;
    typing = clearTimeout(timer);
    app.session.send({ do: box.dataset.sends, field: box.dataset.field, text: box.value });
    return true;
  }

  document.addEventListener("input", ({ target: box }) => {
    if (!box.dataset.sends) return;
    if (typing?.box !== box) commitTyping();
    clearTimeout(typing?.timer);
    [editedBox, typing] = [box, { box, timer: setTimeout(commitTyping, TYPING_PAUSE_MS) }];
    document.body.dataset.busy = true;
  });

  // Leaving the box lets the reply show the value as it was understood.
  function finishTyping({ target }) {
    if (target !== editedBox) return;
    editedBox = null;
    commitTyping() || app.session.send({ do: "refresh" });
  }
  document.addEventListener("focusout", finishTyping);
  document.addEventListener("keydown", (event) => event.key === "Enter" && finishTyping(event));
  window.addEventListener("pagehide", commitTyping);
  document.addEventListener("pointerdown", ({ target }) => (draggedField = target.closest?.("[data-field]")?.dataset.field));
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => (draggedField = null));

  document.addEventListener("click", ({ target, detail: clicks }) => {
    const action = JSON.parse(target.closest?.("[data-action]")?.dataset.action ?? null);
    if (!action || (clicks > 1 && action.do.startsWith("remove"))) return;
    // Until the page is redrawn, a position in a list may no longer mean what it shows.
    if (!("index" in action && app.session.listsMayShift())) perform(action);
  });

  app.controls = { changed, newerProps, isTyping: () => Boolean(typing) };
})();
