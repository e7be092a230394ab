// Brings the page in line with the server's component tree, touching only what changed.
// Replacing it whole would take the focus from a box and the thumb from under a drag.
(() => {
  const app = window.seirqc;
  const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);
  const isComponent = (node) => node !== null && typeof node === "object" && "namespace" in node;
  const asList = (children) => (Array.isArray(children) ? children : [children]);
  // Props that the user changes too, so the last tree does not say what they are now.
  const USER_PROPS = ["value", "checked", "opened"];
  const served = new Map();
  let shown = { props: { id: "page" } };

  const keyOf = (id) => (typeof id === "string" ? id : `${id.type}/${id.widget}/${id.field}`);

  function liveProps(id) {
    try {
      return window.dash_component_api.getLayout(id).props;
    } catch {
      return null; // Dash throws for an id that is not on the page.
    }
  }

  // The updates that turn `before` into `after`, or null if only a parent can replace it.
  function updatesFor(before, after, isBusy) {
    if (!isComponent(before) || !isComponent(after)) return same(before, after) ? [] : null;
    const id = after.props.id;
    if (before.type !== after.type || !same(before.props.id, id)) return null;
    const live = (id && liveProps(id)) ?? {};
    const busy = id && isBusy(after.props);
    const changed = {};
    const updates = [];
    for (const name of new Set([...Object.keys(before.props), ...Object.keys(after.props)])) {
      const [was, wanted] = [before.props[name], after.props[name]];
      if (busy && [...USER_PROPS, "min", "max"].includes(name)) {
        after.props[name] = was;
      } else if (id && USER_PROPS.includes(name)) {
        if (!same(live[name] ?? null, wanted ?? null)) changed[name] = wanted;
      } else {
        const inner = name === "children" || isComponent(wanted) ? listUpdates(was, wanted, isBusy) : null;
        if (inner) updates.push(...inner);
        else if (!same(was, wanted)) changed[name] = wanted ?? null;
      }
    }
    if (Object.keys(changed).length === 0) return updates;
    return id ? [[id, changed], ...updates] : null;
  }

  function listUpdates(before, after, isBusy) {
    const [old, fresh] = [asList(before), asList(after)];
    if (old.length !== fresh.length) return null;
    const updates = fresh.map((node, index) => updatesFor(old[index], node, isBusy));
    return updates.includes(null) ? null : updates.flat();
  }

  function remember(node, props = node?.props) {
    if (Array.isArray(node)) return node.forEach((child) => remember(child));
    if (!isComponent(node)) return;
    const prop = props.id?.type && USER_PROPS.find((name) => name in props);
    if (prop) served.set(keyOf(props.id), props[prop]);
    remember(props.children);
    remember(props.rightSection);
  }

  function show(tree, isBusy) {
    const root = { type: "Div", namespace: "dash_html_components", props: { id: "page", children: tree } };
    const updates = updatesFor({ ...root, props: shown.props }, root, isBusy);
    shown = root;
    for (const [id, props] of updates) {
      remember({ namespace: "", props: { id, ...props } });
      // Dash keeps and may alter what it is given.
      window.dash_clientside.set_props(id, structuredClone(props));
    }
  }

  // A copy of the tree with the placeholders filled.
  function filled(node, slots) {
    if (Array.isArray(node)) return node.map((child) => filled(child, slots));
    if (!node?.props) return node;
    const children = slots[node.props.id] ?? filled(node.props.children, slots);
    return { ...node, props: { ...node.props, children } };
  }

  function load(src) {
    return new Promise((resolve) => {
      document.head.append(Object.assign(document.createElement("script"), { src, onload: () => resolve(true), onerror: () => resolve(false) }));
    });
  }

  // Resolves when the scripts that a tree's components need are there.
  async function prepare(tree) {
    const waiting = document.querySelectorAll("template.dcc");
    if (waiting.length === 0 || !JSON.stringify(tree).includes('"namespace":"dash_core_components"')) return;
    for (const template of waiting) {
      while (!(await load(template.content.firstChild.getAttribute("src")))) {
        app.messages.setOffline(true);
        await app.transport.beforeRetrying();
      }
      app.messages.setOffline(false);
      template.remove();
    }
  }

  // Dash reports our own updates as changes too. True only if the user made this one.
  function isUsersChange(id, value) {
    const key = keyOf(id);
    if (!served.has(key) || same(served.get(key) ?? null, value ?? null)) return false;
    served.set(key, value);
    return true;
  }

  app.render = { show, prepare, filled, isUsersChange, liveProps };
})();
