from doc_examples import run_page


def test_the_examples_run(tmp_path):
    run_page("analysis.md", tmp_path)
