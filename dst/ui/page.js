// Streamlit adds a history entry whenever the design in the address changes, which would trap the Back button.
history.pushState = (state, title, url) => new URL(url, location).pathname === location.pathname
    ? history.replaceState(state, title, url) : History.prototype.pushState.call(history, state, title, url);

// The sidebar comes first in the tab order, so a keyboard needs a way past its inputs.
if (!document.getElementById("dst-skip")) {
    const skip = Object.assign(document.createElement("button"), {id: "dst-skip", textContent: "Skip to the menu and results"});
    skip.onclick = () => document.querySelector('[data-testid="stHeader"] :is(a, button)').focus();
    document.body.prepend(skip);
}

// A popover's contents are at the end of the document, where Tab would reach them last.
document.onkeydown = event => {
    if (event.key !== "Tab" || event.shiftKey) return;
    if (!event.target.matches('[data-testid="stPopoverButton"][aria-expanded="true"]')) return;
    const first = document.querySelector('[data-testid="stPopoverBody"] :is(a, button, input, textarea):not([type="file"], :disabled)');
    if (first) event.preventDefault();
    first?.focus();
};

// Streamlit does not tell a screen reader which of a page's views is in use.
document.onkeyup = () => {
    for (const tab of document.querySelectorAll(".st-key-views a")) {
        tab.ariaCurrent = tab.pathname === location.pathname ? "page" : null;
    }
};
