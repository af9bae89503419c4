// Label paths, written as the API writes them: /bib/conf/@id.

export const parentOf = (path) => path.slice(0, path.lastIndexOf("/"));

export const lastName = (path) => path.slice(path.lastIndexOf("/") + 1);

export const isBeneath = (path, ancestor) => path.startsWith(`${ancestor}/`);
