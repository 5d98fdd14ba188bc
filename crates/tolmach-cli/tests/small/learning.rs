//! `learn` and `serve`.

use crate::common::Folder;

const PAIRS: &str = "Le chat dort.\tThe cat sleeps.\nLe chien dort.\tThe dog sleeps.\nLe chat mange.\tThe cat eats.\n";

fn with_model() -> Folder {
    let folder = Folder::new();
    folder.write("pairs.tsv", PAIRS);
    folder.write("text", "Le renard mange.\n");
    folder.write("fox.tsv", "Le renard dort.\tThe fox sleeps.\n");
    folder.run("train pairs.tsv --updatable --source-lang fr --target-lang en -o model");
    folder
}

#[test]
fn a_file_is_learned_and_forgotten() {
    let folder = with_model();
    folder.write("more.csv", "en,fr\r\nThe fox sleeps.,Le renard dort.\r\n");
    assert_eq!(
        folder.run("learn -m model more.csv -o new"),
        "Learned 1 of 1 pairs; the model now has 1\n"
    );
    assert_eq!(folder.run("translate -m new text"), "The fox eats.\n");
    assert_eq!(folder.json("info new")["learned_pairs"], 1);
    assert_eq!(folder.json("learn -m new fox.tsv --forget -o new")["forgot"], 1);
    assert!(folder.read("new") == folder.read("model"));

    folder.run("train pairs.tsv -o plain");
    folder.fails("learn -m plain fox.tsv -o new", 1, "Train it with --updatable");
    folder.fails("learn -m model fox.tsv -o fox.tsv", 2, "is an input");
    folder.fails("train pairs.tsv --updatable --decoder blocks -o new", 2, "phrase decoder");
}

#[cfg(feature = "server")]
mod serving {
    use std::collections::HashSet;
    use std::time::Duration;

    use serde_json::{Value, json};
    use tolmach::{Journal, Monitor};

    use super::*;
    use crate::client::{Client, Served};

    fn suggestion(source: &str, target: &str) -> Value {
        json!({"q": source, "s": target, "source": "fr", "target": "en"})
    }

    #[test]
    fn a_server_that_cannot_work_does_not_start() {
        let folder = with_model();
        folder.run("train pairs.tsv -o plain");
        folder.write("keys", "\r\n");
        for (arguments, code, message) in [
            ("model --learn --host 0.0.0.0", 2, "--api-key-file"),
            ("model --api-key-file keys", 1, "has no key"),
            ("model model", 2, "two models translate from fr into en"),
            ("model --max-seconds 0", 2, "time"),
            ("plain", 2, "--source-lang and --target-lang"),
            ("plain --learn", 1, "--updatable"),
        ] {
            folder.fails(&format!("serve --port 0 {arguments}"), code, message);
        }
        assert!(!folder.path("plain.journal").exists());
    }

    #[test]
    fn other_commands_see_the_journal_of_a_killed_server() {
        let folder = with_model();
        folder.write("keys", "\u{feff}secret\r\n");
        let server =
            Served::start(&mut folder.command("serve model --learn --api-key-file keys")).unwrap();
        let (mut client, mut fox) = (
            Client::connect(server.address).unwrap(),
            suggestion("Le renard dort.", "The fox sleeps."),
        );
        assert_eq!(client.post("/suggest", &fox).unwrap().status, 403);
        fox["api_key"] = "secret".into();
        assert_eq!(client.post("/suggest", &fox).unwrap().status, 200);
        folder.fails("serve model --learn --port 0", 1, "another process");
        folder.fails("learn -m model fox.tsv -o model", 1, "another process");
        drop(server);

        assert_eq!(folder.run("translate -m model text"), "The fox eats.\n");
        folder.run("learn -m model fox.tsv --forget -o model");
        assert_eq!(folder.run("translate -m model text"), "The renard eats.\n");
    }

    #[cfg(unix)]
    #[test]
    fn a_signal_stops_it_cleanly_and_it_has_logged_no_text() {
        let folder = with_model();
        let mut server = Served::start(&mut folder.command("serve model --learn")).unwrap();
        let mut client = Client::connect(server.address).unwrap();
        assert_eq!(client.post("/suggest", &suggestion("renard", "fox")).unwrap().status, 200);
        assert!(folder.shell(&format!("kill -TERM {}", server.process.id())).status.success());
        let messages = std::io::read_to_string(server.process.stderr.take().unwrap()).unwrap();
        assert!(server.process.wait().unwrap().success() && messages.is_empty(), "{messages}");
        assert_eq!(folder.json("info model")["learned_pairs"], 1);
        assert_eq!(folder.lines("model.journal").len(), 1);
    }

    #[test]
    fn no_acknowledged_suggestion_is_lost_in_100_kills() {
        let (folder, mut acknowledged, mut random) = (with_model(), Vec::new(), 1_u64);
        for round in 0..100 {
            // The journal is folded so often that many kills come in the middle of that.
            let server =
                Served::start(&mut folder.command("serve model --learn --fold-every 8")).unwrap();
            let address = server.address;
            let teach = |client: usize| {
                let Ok(mut connection) = Client::connect(address) else { return Vec::new() };
                let pairs =
                    (0..10_000).map(|n| (format!("mot{round}x{client}x{n}"), format!("word{n}")));
                let is_acknowledged = |(source, target): &(String, String)| {
                    let answer = connection.post("/suggest", &suggestion(source, target));
                    answer.is_ok_and(|answer| answer.json() == json!({"success": true}))
                };
                pairs.take_while(is_acknowledged).collect()
            };
            // However busy the machine is, each round has something to lose.
            let first = (format!("mot{round}"), "word".to_owned());
            let answer =
                Client::connect(address).unwrap().post("/suggest", &suggestion(&first.0, &first.1));
            assert_eq!(answer.unwrap().status, 200);
            acknowledged.push(first);
            random = random
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            std::thread::scope(|scope| {
                let clients = [0, 1, 2, 3].map(|client| scope.spawn(move || teach(client)));
                std::thread::sleep(Duration::from_micros((random >> 33) % 60_000));
                drop(server);
                acknowledged.extend(clients.into_iter().flat_map(|client| client.join().unwrap()));
            });
        }
        let journal = Journal::open(folder.path("model"), &Monitor::default()).unwrap();
        let kept = HashSet::<_>::from_iter(journal.translator().learned_pairs());
        let lost = acknowledged.iter().filter(|pair| !kept.contains(pair)).count();
        println!("{} acknowledged, {lost} lost", acknowledged.len());
        assert_eq!(lost, 0);
        assert!(journal.pending() < kept.len(), "it never folded");
    }
}
