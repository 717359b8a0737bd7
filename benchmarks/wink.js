// winkNLP's side of the benchmarks. wink.py installs its packages and runs this.
// It reads results through the flat arrays of a whole document, which spares winkNLP an object for
// each sentence. Unlike tag_text, it works out no offsets.
const fs = require("fs");
const nlp = require("wink-nlp")(require("wink-eng-lite-web-model"), ["sbd", "pos"]);

function tag(text) {
  const doc = nlp.readDoc(text);
  return {
    words: doc.tokens().out(),
    tags: doc.tokens().out(nlp.its.pos),
    sentences: doc.sentences().out(nlp.its.span),
  };
}

const read = (path) => JSON.parse(fs.readFileSync(path, "utf8"));

const tasks = {
  // Time one call for each text, after untimed calls that let the JIT compiler do its work.
  calls(path) {
    const { warmUp, texts } = read(path);
    warmUp.forEach(tag);
    const start = performance.now();
    texts.forEach(tag);
    return (performance.now() - start) / 1000;
  },

  tags: (path) => read(path).map(tag),

  // From prose to a word and its tag on each line, with a blank line after each sentence.
  file(input, output, paragraphsEach) {
    const paragraphs = fs.readFileSync(input, "utf8").split("\n\n");
    const file = fs.openSync(output, "w");
    for (let at = 0; at < paragraphs.length; at += +paragraphsEach) {
      const { words, tags, sentences } = tag(paragraphs.slice(at, at + +paragraphsEach).join("\n\n"));
      let lines = "";
      for (const [first, last] of sentences) {
        for (let i = first; i <= last; i++) {
          if (tags[i] !== "SPACE") lines += `${words[i]}\t${tags[i]}\n`;
        }
        lines += "\n";
      }
      fs.writeSync(file, lines);
    }
    fs.closeSync(file);
    return null;
  },
};

console.log(JSON.stringify(tasks[process.argv[2]](...process.argv.slice(3))));
