//! Every problem can be solved, differs between students, and answers a mistake with its own hint.

use std::collections::BTreeSet;

use aprs_course::{Attempt, Exhibit, Input, KINDS, Kind, LESSONS, Outcome, Problem, Scale, Verdict};
use aprs_lab::RATE;
use aprs_modem::Tone;
use aprs_probe::{Checkup, Clip};

fn kind(id: &str) -> &'static Kind {
    KINDS.into_iter().find(|kind| kind.id == id).unwrap()
}

fn class_of(kind: &'static Kind) -> impl Iterator<Item = Box<dyn Problem>> {
    (0..30).map(|student| kind.pose(&format!("student {student}")))
}

fn mistake(problem: &dyn Problem, answer: &str) -> &'static str {
    match problem.mark(answer) {
        Verdict::Wrong(mistake, _) => mistake.name,
        other => panic!("{answer} for “{}” gave {other:?}", problem.question()),
    }
}

#[test]
fn each_students_problem_is_their_own_starts_unsolved_and_can_be_solved_with_its_controls() {
    assert!(LESSONS.iter().all(|&lesson| KINDS.iter().any(|kind| kind.lesson == lesson)));
    for kind in KINDS {
        assert!(kind.mistakes.len() <= 8);
        let mut solutions = BTreeSet::new();
        for problem in class_of(kind) {
            let solution = problem.solution();
            assert!(matches!(problem.mark(&solution), Verdict::Right(_)), "{}: {solution}", kind.id);
            assert!(matches!(problem.judge(&problem.input().start()), Verdict::Unreadable(_)), "{}", kind.id);
            if let Input::Sliders(scales) = problem.input() {
                let values = scales.iter().enumerate().map(|(place, scale)| scale.value_in(&solution, place));
                assert!(values.clone().zip(scales).all(|(value, scale)| value % scale.step == 0.0));
                assert_eq!(Scale::answer(values), solution);
            }
            solutions.insert(solution);
        }
        assert!(solutions.len() >= if kind.id == "fault" { 5 } else { 10 }, "{}: {solutions:?}", kind.id);
    }
}

#[test]
fn no_answer_panics_and_every_mistake_is_one_of_its_kinds() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = [
        "",
        " ",
        "0",
        "1",
        "255",
        "-",
        "4294967295",
        "NaN",
        "M",
        "S",
        "?",
        "MSMS",
        "é",
        ",",
        "*",
        "1200",
        ":",
        ">",
    ];
    for kind in KINDS {
        let problem = kind.pose("seed");
        for _ in 0..60 {
            let answer: String = (0..rng.usize(..5)).map(|_| rng.choice(pieces).unwrap()).collect();
            assert!(!problem.exhibits(&answer).is_empty());
            if let Verdict::Wrong(mistake, _) = problem.mark(&answer) {
                assert!(kind.mistakes.contains(&mistake), "{}: {answer}", kind.id);
            }
        }
    }
}

#[test]
fn misread_tones_get_the_hint_that_fits() {
    for problem in class_of(kind("read-tones")) {
        let byte: u8 = problem.solution().parse().unwrap();
        let Exhibit::Tones(_, tones) = &problem.exhibits("")[0] else { panic!() };
        let levels: u8 = tones.iter().zip(0..).map(|(&tone, bit)| u8::from(tone == Tone::Mark) << bit).sum();
        assert_eq!(mistake(&*problem, &byte.reverse_bits().to_string()), "Put the highest bit first");
        assert_eq!(mistake(&*problem, &(!byte).to_string()), "Took a change of tone for 1");
        if ![byte.reverse_bits(), !byte].contains(&levels) {
            assert_eq!(mistake(&*problem, &levels.to_string()), "Took each tone for a bit's value");
        }
    }
}

#[test]
fn stuffing_by_a_wrong_rule_is_told_that_rule() {
    for problem in class_of(kind("stuffing")) {
        let data = problem.input().start();
        assert_eq!(problem.solution(), data.replace("11111", "111110"));
        assert_eq!(mistake(&*problem, &format!("0{data}")), "Miscounted the 1s");
        assert_eq!(mistake(&*problem, &data.replace("111111", "1111110")), "Waited for six 1s");
        assert_eq!(mistake(&*problem, &data.replace("111111", "111110")), "Changed or dropped a bit");
        assert_eq!(mistake(&*problem, &data.replace("1111", "11110")), "Stuffed after four 1s");
        if !data.contains("1111111111") {
            assert_eq!(mistake(&*problem, &data.replace("111111", "1111101")), "Did not stuff before a 0");
        }
    }
}

#[test]
fn a_slider_that_is_off_is_told_which_way() {
    let moved = |problem: &dyn Problem, by: [f32; 2]| {
        let solution = problem.solution();
        let values = solution.split(' ').zip(by).map(|(value, by)| value.parse::<f32>().unwrap() + by);
        mistake(problem, &Scale::answer(values))
    };
    for problem in class_of(kind("clock")) {
        assert_eq!(moved(&*problem, [10.0, 0.0]), "Ran the clock too fast");
        assert_eq!(moved(&*problem, [-10.0, 0.0]), "Ran the clock too slowly");
    }
    for problem in class_of(kind("echo")) {
        assert_eq!(moved(&*problem, [0.25, 0.0]), "Subtracted at the wrong delay");
        assert_eq!(moved(&*problem, [0.0, -20.0]), "Subtracted too little");
    }
    for problem in class_of(kind("twist")) {
        let right: f32 = problem.solution().parse().unwrap();
        assert_eq!(moved(&*problem, [-2.0 * right, 0.0]), "Turned the treble the wrong way");
        assert_eq!(moved(&*problem, [4.0 * right.signum(), 0.0]), "Corrected too much");
    }
    for problem in class_of(kind("deviation")) {
        let right: f32 = problem.solution().parse().unwrap();
        assert_eq!(moved(&*problem, [-right / 2.0, 0.0]), "Measured from crest to trough");
    }
}

#[test]
fn the_transmitter_check_finds_the_fault_that_the_student_is_to_find() {
    for problem in class_of(kind("fault")) {
        let Some(Exhibit::Sound(samples)) = problem.exhibits("").pop() else { panic!() };
        let findings = Checkup::new(&Clip { rate: RATE, samples, heard: None }, None, None).findings;
        let codes: Vec<_> = findings.iter().map(aprs_probe::Finding::code).collect();
        let words = [
            ("Clip", "clipping"),
            ("Twist", "twist"),
            ("phase", "phase_jumps"),
            ("clock", "baud"),
            ("noise", "noise"),
            ("drops", "gap"),
        ];
        let (_, code) = words.into_iter().find(|(word, _)| problem.solution().contains(word)).unwrap();
        assert!(codes.contains(&code), "{code}: {codes:?}");
    }
}

#[test]
fn only_a_new_wrong_answer_costs_a_try() {
    let kind = kind("stuffing");
    let problem = kind.pose("seed");
    let mut attempt = Attempt::default();
    let mut check = |answer: &str| {
        attempt.record(kind, answer, &problem.judge(answer));
        attempt.outcome()
    };
    assert_eq!(check("no bits"), Outcome::NotTried);
    assert_eq!(check(&problem.input().start()), Outcome::NotTried);
    let too_soon = problem.input().start().replace("1111", "11110");
    assert_eq!([check(&too_soon), check(&too_soon)], [Outcome::Unsolved(0); 2]);
    assert_eq!(check(&problem.solution()), Outcome::SecondTry(0));
    assert_eq!(check("0"), Outcome::SecondTry(0));
}

/// A student's stored answers are to the problems that were posed when they were given.
#[test]
fn the_problems_of_version_1_stay_as_they_are() {
    let solutions: String =
        KINDS.map(|kind| format!("{} {}\n", kind.id, kind.pose("7K3/ada").solution())).concat();
    assert_eq!(solutions, include_str!("solutions-1.txt"));
}
