//! Using a language model.

use crate::common::Folder;

#[test]
fn models_predict_sample_mix_and_convert() {
    let folder = Folder::new();
    folder.write("pets", "the cat sat\nthe cat sat\nthe dog ran\n");
    folder.write("news", "the bank rose\nshares fell\n");
    folder.write("start", "the\nthe cat sat\n");
    folder.run("lm train pets --order 3 -o pets.lm");
    folder.run("lm train news --order 2 -o news.arpa");

    let next = folder.run("lm next -m pets.lm start -n 2");
    let words = Vec::from_iter(next.lines().map(|line| line.split('\t').next().unwrap()));
    assert!(words == ["cat", "</s>"] && next.matches('\t').count() == 6, "{next}");
    assert_eq!(
        folder.run("lm sample -m pets.lm -n 1 --start the --temperature 0"),
        "the cat sat\n"
    );
    assert_ne!(folder.run("lm sample -m pets.lm"), folder.run("lm sample -m pets.lm --seed 2"));

    folder.write("dev", "the cat ran\nthe dog sat\nshares rose\n");
    let mixed = folder.json("lm interpolate pets.lm news.arpa --dev dev -o both.arpa");
    assert!((0.55..0.8).contains(&mixed["weights"][0].as_f64().unwrap()), "{mixed}");
    let perplexity = folder.figure("lm score -m both.arpa dev", "/perplexity");
    assert!((mixed["perplexity"].as_f64().unwrap() - perplexity).abs() < 1e-4);
    folder.fails("lm interpolate pets.lm news.arpa --weight 2 -o x", 2, "from 0 to 1");

    folder.run("lm convert -m both.arpa -o both.lm");
    assert_eq!(folder.run("lm convert -m both.lm -o -").as_bytes(), folder.read("both.arpa"));
}
