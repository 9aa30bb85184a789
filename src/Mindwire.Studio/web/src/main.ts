import { Link } from "./link.js";

new Link((isOpen) => document.body.toggleAttribute("data-offline", !isOpen));
