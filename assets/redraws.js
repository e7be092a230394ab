// A callback redraws a whole part of the page. What the browser has newer in that part goes back in first.
(() => {
  function carriedOver(node) {
    if (Array.isArray(node)) return node.map(carriedOver);
    if (!node?.namespace) return node;
    const newer = node.props.id && [app.controls, app.bands, app.charts, app.uploads].map((each) => each.newerProps(node));
    const props = Object.assign({}, node.props, ...(newer ?? []));
    for (const name of ["children", "rightSection"]) if (name in props) props[name] = carriedOver(props[name]);
    return { ...node, props };
  }

  function prepare({ inputs: [input] }, outputs) {
    if (outputs?.receipt) {
      // This hook also sees the replies that Dash is about to drop.
      if (!app.session.awaits(input.value)) return;
      app.session.accept(outputs.receipt.data);
    }
    for (const props of Object.values(outputs ?? {})) if (props.children) props.children = carriedOver(props.children);
  }

  function liveProps(id) {
    try {
      return dash_component_api.getLayout(id).props;
    } catch {
      return null; // Dash throws for an id that is not on the page.
    }
  }

  app.redraws = { prepare, carriedOver, liveProps };
})();
