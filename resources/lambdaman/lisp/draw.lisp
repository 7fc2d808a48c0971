;;; Drawing on the maze. Each function is one DBUG of a list that starts with
;;; draw-tag, so the contest's simulator merely traces it. Each gives 0.

(define draw-tag 0x44524157)

(define-enum own-colour red orange yellow green blue purple grey)

(define (draw-cell position colour) (trace (tuple draw-tag 0 position colour)))
(define (draw-line from to colour) (trace (tuple draw-tag 1 from to colour)))
(define (draw-arrow from to colour) (trace (tuple draw-tag 2 from to colour)))

;; The text is a number, or a list of character codes such as "safe".
(define (draw-label position text)
  (trace (tuple draw-tag (if (atom? text) 6 3) position text)))

(define (draw-heat position value) (trace (tuple draw-tag 4 position value)))
(define (draw-plot name value) (trace (tuple draw-tag 5 value name)))
