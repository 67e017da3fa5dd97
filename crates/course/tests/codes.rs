//! Codes go from students to their teacher.

use aprs_course::{Assignment, BadAssignment, BadCode, HandIn, LESSONS, Marks, Outcome, Student};

fn hand_in(name: &str, lessons: &str, outcomes: &[Outcome]) -> HandIn {
    let mut outcomes = outcomes.iter().copied().cycle();
    HandIn::new(Student::named(name).unwrap(), Assignment::read("7K3", lessons).unwrap(), |_| {
        outcomes.next().unwrap()
    })
}

fn random(rng: &mut fastrand::Rng, number: usize) -> HandIn {
    let name =
        rng.choice(["Ada Lovelace", "José O'Neill", "李雷", "Jose\u{301}", "Straße", "İpek", "x"]).unwrap();
    let outcome = |_| {
        let mistake = rng.u8(..2);
        let all = [
            Outcome::NotTried,
            Outcome::FirstTry,
            Outcome::SecondTry(mistake),
            Outcome::LaterTry(mistake),
            Outcome::Unsolved(mistake),
        ];
        rng.choice(all).unwrap()
    };
    hand_in(&format!("{name} {number}"), &LESSONS.join("."), &(0..14).map(outcome).collect::<Vec<_>>())
}

#[test]
fn thirty_codes_are_found_among_any_other_text() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let mut class: Vec<_> = (0..30).map(|number| random(&mut rng, number)).collect();
        let mut text = String::from("AFSK1200 is AFSK-based. See notes.final-draft, or 2027-01-02.\n");
        for hand_in in &class {
            let code = hand_in.to_string();
            let code = if rng.bool() { code.replace('-', "\u{2011}") } else { code };
            let (before, after) = rng
                .choice([
                    ("", ""),
                    ("\r\n> ", "\r\n"),
                    (" my code is ", ".Thanks "),
                    (",\"", "\","),
                    (" **", "** "),
                    ("", "—thanks "),
                    ("", "谢谢"),
                ])
                .unwrap();
            text += &format!("{before}{code}{after}");
        }
        let marks = Marks::gather(&format!("{text}\n{text}"));
        class.sort_by_key(|hand_in| hand_in.student.key());
        assert_eq!((marks.classes.len(), &marks.refused), (1, &vec![]));
        assert_eq!(marks.classes[0].hand_ins, class);
    }
}

#[test]
fn any_one_slip_is_detected_or_does_no_harm() {
    let mut rng = fastrand::Rng::with_seed(2);
    for number in 0..10 {
        let right = random(&mut rng, number);
        let code: Vec<char> = right.to_string().chars().collect();
        for at in 0..code.len() {
            let mut slips =
                vec![[&code[..at], &code[at + 1..]].concat(), [&code[..=at], &code[at..]].concat()];
            slips.extend(
                "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ "
                    .chars()
                    .map(|c| [&code[..at], &[c], &code[at + 1..]].concat()),
            );
            slips.extend(
                code.get(at + 1).map(|&next| [&code[..at], &[next, code[at]], &code[at + 2..]].concat()),
            );
            for slip in slips.into_iter().map(String::from_iter) {
                let marks = Marks::gather(&slip);
                match marks.classes.first() {
                    Some(class) => assert_eq!(class.hand_ins[0].outcomes, right.outcomes, "{slip}"),
                    None => assert!(!marks.refused.is_empty(), "{slip}"),
                }
            }
        }
    }
}

#[test]
fn a_code_is_read_in_any_case_and_not_under_another_name() {
    let code = hand_in("Ada Lovelace", "hello.bits", &[Outcome::FirstTry]).to_string();
    assert!(code.len() < 36 && HandIn::read(&code.to_lowercase().replace('0', "o")).is_ok(), "{code}");
    for broken in [code.replace('.', ". "), code.replace("Ada-", "Ada-\n> "), code.replace("AFSK1", "AFSKl")]
    {
        let marks = Marks::gather(&format!("{broken} thanks"));
        assert_eq!((marks.classes.len(), marks.refused.len()), (1, 0), "{broken}");
    }
    assert_eq!(HandIn::read(&code.replace("Ada", "Bob")), Err(BadCode::Mistyped));
    assert_eq!(HandIn::read(&code.replace("AFSK1", "AFSK2")), Err(BadCode::NewerVersion));
}

#[test]
fn a_later_code_replaces_an_earlier_one_but_a_namesake_stays() {
    let codes = [
        hand_in("Sam", "bits", &[Outcome::SecondTry(1), Outcome::FirstTry]),
        hand_in("sam", "bits", &[Outcome::Unsolved(1), Outcome::NotTried]),
        hand_in("Sam", "bits", &[Outcome::FirstTry, Outcome::Unsolved(0)]),
        hand_in("=Eve", "bits", &[Outcome::Unsolved(1), Outcome::NotTried]),
        hand_in("Sam", "hello", &[Outcome::FirstTry]),
    ];
    let marks = Marks::gather(&codes.each_ref().map(HandIn::to_string).join(" "));
    let class = &marks.classes[0];
    assert_eq!((marks.classes.len(), class.hand_ins.len()), (2, 3));
    assert!(class.has_namesake(&codes[0]) && !class.has_namesake(&codes[3]));
    let (_, commonest, count) = class.mistakes()[0];
    assert_eq!((commonest.name, count), ("Took a change of tone for 1", 2));
    let first_row = r#""Eve","0","2","not solved","Took a change of tone for 1","not tried","""#;
    assert_eq!(class.csv().lines().nth(1), Some(first_row));
}

#[test]
fn a_name_in_any_script_comes_back_as_it_was_typed() {
    for name in ["लक्ष्मी", "น้ำ", "கண்ணன்", "Nguyễn Văn A", "مريم"] {
        let code = hand_in(name, "hello", &[Outcome::FirstTry]).to_string();
        assert_eq!(Marks::gather(&code).classes[0].hand_ins[0].student.to_string(), name);
    }
}

#[test]
fn a_damaged_link_is_refused() {
    assert_eq!(Assignment::read("7K", "hello"), Err(BadAssignment::Id));
    assert_eq!(Assignment::read("7K3", ""), Err(BadAssignment::NoLesson));
    assert_eq!(Assignment::read("7K3", "hello.bi"), Err(BadAssignment::UnknownLesson));
}

#[test]
fn codes_of_version_1_give_the_same_marks() {
    assert_eq!(
        Marks::gather(include_str!("codes-1.txt")).classes[0].csv().replace('\r', ""),
        include_str!("marks-1.csv")
    );
}
