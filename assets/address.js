// The address bar holds the link. Back and Forward step through the views, and leave the edits as they are.
// Each history entry names its view and its `work`, which lasts until another link is opened.
(() => {
  let retry;
  history.scrollRestoration = "manual";

  const link = () => location.hash.slice(1);

  function show(shown, work, view) {
    clearTimeout(retry);
    const sameWork = history.state?.work === work;
    try {
      if (sameWork && history.state.view !== view) history.pushState({ work, view }, "", `#${shown}`);
      else if (!sameWork || link() !== shown) history.replaceState({ work, view }, "", `#${shown}`);
    } catch {
      // Safari throws after 100 calls in a short while.
      retry = setTimeout(show, 2000, shown, work, view);
    }
  }

  app.address = {
    link,
    show,
    work: () => history.state?.work ?? Date.now(),
    // The view to return to, if the browser has stepped to another entry of this work.
    viewWithin: (work) => (work && history.state?.work === work ? history.state.view : null),
  };
})();
