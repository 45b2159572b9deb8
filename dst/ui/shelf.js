// The part of the Project menu that only the browser knows: whether the work is kept, and its other projects.

function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

async function draw(root) {
    const store = window.dstStore;
    const {problem, others} = await store.shelf();
    const rows = others.map(({key, name, saved, files}) => {
        const when = new Date(saved).toLocaleString(undefined, {dateStyle: "medium", timeStyle: "short"});
        const detail = files.length ? `${when}, ${files.length} uploaded ${files.length > 1 ? "files" : "file"}` : when;
        const open = () => (!problem || confirm("The project on screen is not kept. Leave it?")) && store.open(key);
        const remove = async () => {
            if (!confirm(`Delete "${name}" of ${when} from this browser? This cannot be undone.`)) return;
            await store.remove(key);
            draw(root);
        };
        return element("li", {},
            element("span", {}, name, element("small", {}, detail)),
            element("button", {onclick: open, ariaLabel: `Open ${name}, ${when}`}, "Open"),
            element("button", {onclick: remove, ariaLabel: `Delete ${name}, ${when}`}, "Delete"));
    });
    root.replaceChildren(
        element("p", {}, problem ?? "Your work is kept in this browser as you go. The server stores none of it."),
        ...rows.length ? [element("b", {}, "Other projects in this browser"), element("ul", {}, ...rows)] : []);
}

export default function ({parentElement}) {
    draw(parentElement.querySelector(".dst-shelf"));
}
