import fs from 'node:fs';

/** A package without a licence file, such as natural-compare, has its copyright line in its README. */
function noticeIn(folder) {
  const { license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
  const [copyright] = /^Copyright .*/m.exec(fs.readFileSync(`${folder}/README.md`, 'utf8')) ?? [];
  if (license !== 'MIT' || !copyright)
    throw new Error(`${folder} has no licence that can ship with its code`);
  // Our own licence has the same terms.
  const terms = fs.readFileSync('LICENSE', 'utf8').replace(/^[^]*?(?=Permission)/, '');
  return `${copyright.trim().replace('&lt;', '<').replace('&gt;', '>')}\n\n${terms}`;
}

/** The licences of the packages in a bundle, as comments for its end. */
export function licencesOf({ moduleIds }) {
  const folders = new Set(
    moduleIds.flatMap((id) => /^.*node_modules[\\/](?:@.+?[\\/])?[^\\/]+/.exec(id) ?? []),
  );
  return Array.from(folders, (folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file ? fs.readFileSync(`${folder}/${file}`, 'utf8') : noticeIn(folder);
    return `/*! ${folder.replace(/^.*node_modules./, '')}\n\n${text.replaceAll('*/', '* /')}*/`;
  }).join('\n');
}
